package io.tenantgate.auth.mail;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.micrometer.core.instrument.MeterRegistry;
import io.tenantgate.auth.settings.AuthSettings;
import io.tenantgate.common.format.StoredJson;
import io.tenantgate.common.name.PlainText;
import jakarta.mail.MessagingException;
import jakarta.mail.internet.AddressException;
import jakarta.mail.internet.MimeMessage;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import org.eclipse.angus.mail.smtp.SMTPAddressFailedException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.dao.DataAccessException;
import org.springframework.mail.MailException;
import org.springframework.mail.MailSendException;
import org.springframework.mail.javamail.JavaMailSender;
import org.springframework.mail.javamail.MimeMessageHelper;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/**
 * Sends what is in the outbox, and tries again while the server is away. Any number of auth
 * services may do so at once. A crash after sending repeats a mail; none is lost.
 */
@Component
class Postman {
  private static final Logger LOG = LoggerFactory.getLogger(Postman.class);
  private static final Duration LEASE = Duration.ofMinutes(3);
  private static final long LONGEST_DELAY_SECONDS = 300;

  private final OutboxRows rows;
  private final Letters letters;
  private final @Nullable JavaMailSender sender;
  private final String from;
  private final MeterRegistry meters;
  private final Clock clock;

  Postman(
      OutboxRows rows,
      Letters letters,
      ObjectProvider<JavaMailSender> sender,
      AuthSettings settings,
      MeterRegistry meters,
      Clock clock) {
    this.rows = rows;
    this.letters = letters;
    this.sender = sender.getIfAvailable();
    this.from = settings.mail().from();
    this.meters = meters;
    this.clock = clock;
  }

  @Scheduled(fixedDelay = 500)
  void run() {
    if (sender == null) {
      return;
    }
    try {
      for (OutboxRows.Row row : rows.due()) {
        if (rows.claim(row, LEASE) && !deliver(sender, row)) {
          return;
        }
      }
    } catch (DataAccessException e) {
      LOG.debug("The outbox waits for MySQL", e);
    }
  }

  /** Answers false if the server is in trouble, so that the other letters wait too. */
  private boolean deliver(JavaMailSender server, OutboxRows.Row row) {
    Letter letter = StoredJson.tryRead(row.letter(), Letter.class).orElse(null);
    if (row.expiresAt() < clock.millis()) {
      LOG.error("Gave up on a mail after {} attempts", row.attempts());
      finish(row, "expired");
    } else if (letter != null) {
      // One that cannot be read is left for the newer release that wrote it.
      try {
        List<Letters.Mail> mails = letters.write(letter, row.attempts() == 0);
        for (Letters.Mail mail : mails) {
          server.send(message(server, mail));
        }
        finish(row, mails.isEmpty() ? "no_account" : "sent");
      } catch (MessagingException | MailException e) {
        return fail(row, letter, e);
      }
    }
    return true;
  }

  private boolean fail(OutboxRows.Row row, Letter letter, Exception failure) {
    Throwable cause =
        NestedExceptionUtils.getMostSpecificCause(
            failure instanceof MailSendException send && send.getMessageExceptions().length > 0
                ? send.getMessageExceptions()[0]
                : failure);
    if (cause instanceof AddressException
        || (cause instanceof SMTPAddressFailedException refused
            && refused.getReturnCode() >= 500)) {
      LOG.warn("The address of a mail for {} was refused", letter.tenant());
      finish(row, "refused");
      return true;
    }
    LOG.warn("A mail is put off: {}", PlainText.clip(cause.toString(), 300));
    rows.putOff(
        row,
        Duration.ofSeconds(Math.min(LONGEST_DELAY_SECONDS, 1L << Math.min(row.attempts(), 9))));
    count("put_off");
    return false;
  }

  private MimeMessage message(JavaMailSender server, Letters.Mail mail) throws MessagingException {
    MimeMessage message = server.createMimeMessage();
    MimeMessageHelper helper = new MimeMessageHelper(message, UTF_8.name());
    helper.setValidateAddresses(true);
    helper.setFrom(from);
    helper.setTo(mail.to());
    helper.setSubject(mail.subject());
    helper.setText(mail.text());
    message.setHeader("Auto-Submitted", "auto-generated");
    return message;
  }

  private void finish(OutboxRows.Row row, String outcome) {
    rows.remove(row);
    count(outcome);
  }

  private void count(String outcome) {
    meters.counter("tenantgate.mails", "outcome", outcome).increment();
  }
}
