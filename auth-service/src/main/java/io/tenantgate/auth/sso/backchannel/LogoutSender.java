package io.tenantgate.auth.sso.backchannel;

import io.micrometer.core.instrument.MeterRegistry;
import io.tenantgate.auth.foundation.outbound.CallFailed;
import io.tenantgate.auth.session.ClientLoginRepository;
import io.tenantgate.common.name.TenantId;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.dao.DataAccessException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/**
 * Delivers the notices that are due, and tries again after a failure. Each tenant has couriers of
 * its own, so one whose applications hang delays no other. Any number of auth services may run it.
 */
@Component
class LogoutSender implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(LogoutSender.class);
  private static final int PER_TENANT = 4;
  private static final int IN_ALL = 32;
  private static final int ATTEMPTS = 9;

  /** Longer than a call can take. It doubles with each attempt. */
  private static final long FIRST_DELAY_MILLIS = 8000;

  private static final long TURN_MILLIS = 10_000;

  private final JdbcTemplate jdbc;
  private final ClientLoginRepository logins;
  private final LogoutNotices notices;
  private final MeterRegistry meters;
  private final Clock clock;
  private final List<TenantId> served = new CopyOnWriteArrayList<>();
  private final ExecutorService threads = Executors.newCachedThreadPool();

  LogoutSender(
      JdbcTemplate jdbc,
      ClientLoginRepository logins,
      LogoutNotices notices,
      MeterRegistry meters,
      Clock clock) {
    this.jdbc = jdbc;
    this.logins = logins;
    this.notices = notices;
    this.meters = meters;
    this.clock = clock;
  }

  @Scheduled(fixedDelay = 500)
  void dispatch() {
    try {
      List<TenantId> waiting =
          new ArrayList<>(
              jdbc.query(
                  "SELECT DISTINCT tenant_id FROM application_login WHERE due_at <= ? LIMIT 1000",
                  (row, number) -> new TenantId(row.getString(1)),
                  clock.millis()));
      Collections.shuffle(waiting);
      for (TenantId tenant : waiting) {
        if (served.size() < IN_ALL && Collections.frequency(served, tenant) < PER_TENANT) {
          served.add(tenant);
          threads.execute(() -> takeTurn(tenant));
        }
      }
    } catch (DataAccessException e) {
      LOG.debug("Logout notices wait for MySQL", e);
    }
  }

  @Override
  public void close() {
    threads.shutdownNow();
  }

  private void takeTurn(TenantId tenant) {
    long end = clock.millis() + TURN_MILLIS;
    try {
      for (List<ClientLoginRepository.Row> due = logins.due(tenant, clock.millis());
          !due.isEmpty();
          due = logins.due(tenant, clock.millis())) {
        for (ClientLoginRepository.Row login : due) {
          if (clock.millis() > end) {
            return;
          }
          if (logins.claim(
              tenant,
              login.loginId(),
              login.attempts(),
              clock.millis() + (FIRST_DELAY_MILLIS << Math.min(login.attempts(), ATTEMPTS)))) {
            deliver(tenant, login);
          }
        }
      }
    } catch (RuntimeException e) {
      LOG.warn(
          "The logout notices of {} are put off: {}",
          tenant,
          NestedExceptionUtils.getMostSpecificCause(e).toString());
    } finally {
      served.remove(tenant);
    }
  }

  private void deliver(TenantId tenant, ClientLoginRepository.Row login) {
    String outcome = "done";
    try {
      notices.send(tenant, login);
    } catch (CallFailed e) {
      outcome = login.attempts() + 1 < ATTEMPTS ? "put_off" : "given_up";
      LOG.info(
          "The application {} of {} missed a logout ({}): {}",
          login.clientId(),
          tenant,
          outcome,
          e.getMessage());
    }
    if (!outcome.equals("put_off")) {
      logins.remove(tenant, login.loginId());
    }
    meters.counter("tenantgate.logout.notices", "outcome", outcome).increment();
  }
}
