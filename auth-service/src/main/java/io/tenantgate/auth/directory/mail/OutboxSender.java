package io.tenantgate.auth.directory.mail;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.MeterRegistry;
import io.tenantgate.auth.foundation.address.Sender;
import io.tenantgate.auth.foundation.retry.RetryQueue;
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
import org.springframework.mail.javamail.JavaMailSenderImpl;
import org.springframework.stereotype.Component;

/** Sends what is in the outbox. All mail is one lane, since it all goes to one server. */
@Component
class OutboxSender implements RetryQueue<OutboxRepository.Row> {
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

  @Override
  public int workersPerLane() {
    return 1;
  }

  @Override
  public List<String> dueLanes(long now) {
    return smtp == null ? List.of() : List.of("smtp");
  }

  @Override
  public List<OutboxRepository.Row> due(String lane, long now) {
    return rows.due();
  }

  @Override
  public boolean claim(String lane, OutboxRepository.Row row, long now) {
    return rows.claim(row, LEASE);
  }

  @Override
  public Result attempt(String lane, OutboxRepository.Row row) {
    if (row.expiresAt() < clock.millis()) {
      LOG.error("Gave up on a mail after {} attempts", row.attempts());
      count("expired");
      return Result.FINISHED;
    }
    QueuedMail queued = StoredJson.tryRead(row.letter(), QueuedMail.class).orElse(null);
    if (queued == null) {
      // It is left for the newer release that wrote it.
      return Result.RETRY;
    }
    List<Mail> mails = composer.write(queued, row.attempts() == 0);
    if (mails.isEmpty()) {
      count("no_account");
    }
    boolean deferred = false;
    for (Mail mail : mails) {
      Delivery delivery = requireNonNull(smtp).send(mail);
      report(queued, mail, delivery);
      if (delivery.outcome() == Delivery.Outcome.SERVER_UNAVAILABLE) {
        putOff(row);
        return Result.RETRY_LANE;
      }
      deferred |= delivery.outcome() == Delivery.Outcome.DEFERRED;
    }
    if (deferred) {
      putOff(row);
    }
    return deferred ? Result.RETRY : Result.FINISHED;
  }

  @Override
  public void remove(String lane, OutboxRepository.Row row) {
    rows.remove(row);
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
