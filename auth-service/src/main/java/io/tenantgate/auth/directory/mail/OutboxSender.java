package io.tenantgate.auth.directory.mail;

import io.micrometer.core.instrument.MeterRegistry;
import io.tenantgate.auth.foundation.address.Sender;
import io.tenantgate.auth.foundation.settings.AuthSettings;
import io.tenantgate.common.format.StoredJson;
import io.tenantgate.common.name.PlainText;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.dao.DataAccessException;
import org.springframework.jdbc.BadSqlGrammarException;
import org.springframework.mail.javamail.JavaMailSenderImpl;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/**
 * Sends what is in the outbox, and tries again while the server is away. Any number of auth
 * services may do so at once. A crash after sending repeats a mail; none is lost.
 */
@Component
class OutboxSender {
  private static final Logger LOG = LoggerFactory.getLogger(OutboxSender.class);
  private static final Duration LEASE = Duration.ofMinutes(3);
  private static final long LONGEST_DELAY_SECONDS = 300;

  private final OutboxRepository rows;
  private final MailComposer composer;
  private final @Nullable SmtpClient smtp;
  private final MeterRegistry meters;
  private final Clock clock;

  OutboxSender(
      OutboxRepository rows,
      MailComposer composer,
      ObjectProvider<JavaMailSenderImpl> servers,
      AuthSettings settings,
      MeterRegistry meters,
      Clock clock) {
    this.rows = rows;
    this.composer = composer;
    JavaMailSenderImpl server = servers.getIfAvailable();
    this.smtp = server == null ? null : new SmtpClient(server, Sender.of(settings.mail().from()));
    this.meters = meters;
    this.clock = clock;
  }

  @Scheduled(fixedDelay = 500)
  void run() {
    if (smtp == null) {
      return;
    }
    try {
      for (OutboxRepository.Row row : rows.due()) {
        if (rows.claim(row, LEASE) && !deliver(smtp, row)) {
          return;
        }
      }
    } catch (BadSqlGrammarException e) {
      LOG.error("No mail can be sent: the outbox needs MySQL 8 or MariaDB 10.6");
    } catch (DataAccessException e) {
      LOG.debug("The outbox waits for MySQL", e);
    }
  }

  /** Answers false if the server is in trouble, so that the other letters wait too. */
  private boolean deliver(SmtpClient server, OutboxRepository.Row row) {
    if (row.expiresAt() < clock.millis()) {
      LOG.error("Gave up on a mail after {} attempts", row.attempts());
      rows.remove(row);
      count("expired");
      return true;
    }
    QueuedMail queued = StoredJson.tryRead(row.letter(), QueuedMail.class).orElse(null);
    if (queued == null) {
      // It is left for the newer release that wrote it.
      return true;
    }
    List<Mail> mails = composer.write(queued, row.attempts() == 0);
    if (mails.isEmpty()) {
      count("no_account");
    }
    boolean deferred = false;
    for (Mail mail : mails) {
      Delivery delivery = server.send(mail);
      report(queued, mail, delivery);
      if (delivery.outcome() == Delivery.Outcome.SERVER_UNAVAILABLE) {
        putOff(row);
        return false;
      }
      deferred |= delivery.outcome() == Delivery.Outcome.DEFERRED;
    }
    if (deferred) {
      putOff(row);
    } else {
      rows.remove(row);
    }
    return true;
  }

  private void putOff(OutboxRepository.Row row) {
    rows.putOff(
        row,
        Duration.ofSeconds(Math.min(LONGEST_DELAY_SECONDS, 1L << Math.min(row.attempts(), 9))));
  }

  private void report(QueuedMail queued, Mail mail, Delivery delivery) {
    count(delivery.outcome().label);
    if (delivery.outcome() != Delivery.Outcome.SENT) {
      LOG.warn(
          "The {} mail of tenant {} to {} was not sent ({}): {}",
          queued.kind().name().toLowerCase(Locale.ROOT),
          queued.tenant(),
          PlainText.clip(mail.to(), 254),
          delivery.outcome().label,
          PlainText.clip(delivery.reason(), 300).strip());
    }
  }

  private void count(String outcome) {
    meters.counter("tenantgate.mails", "outcome", outcome).increment();
  }
}
