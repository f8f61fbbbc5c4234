package io.tenantgate.auth.session;

import io.tenantgate.auth.foundation.audit.AuditLog;
import io.tenantgate.auth.foundation.settings.AuthSettings;
import io.tenantgate.auth.foundation.store.ExpiringRows;
import java.time.Clock;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.dao.DataAccessException;
import org.springframework.scheduling.annotation.SchedulingConfigurer;
import org.springframework.scheduling.config.FixedDelayTask;
import org.springframework.scheduling.config.ScheduledTaskRegistrar;
import org.springframework.stereotype.Component;

/**
 * Deletes expired devices, expired revocation records, one-time secrets and old audit events. Any
 * number of auth services may run it at once.
 */
@Component
class Purge implements SchedulingConfigurer {
  private static final Logger LOG = LoggerFactory.getLogger(Purge.class);

  private final ExpiringRows expiring;
  private final AuditLog audit;
  private final AuthSettings settings;
  private final Clock clock;

  Purge(ExpiringRows expiring, AuditLog audit, AuthSettings settings, Clock clock) {
    this.expiring = expiring;
    this.audit = audit;
    this.settings = settings;
    this.clock = clock;
  }

  @Override
  public void configureTasks(ScheduledTaskRegistrar tasks) {
    tasks.addFixedDelayTask(
        new FixedDelayTask(this::run, settings.purgeInterval(), settings.purgeInterval()));
  }

  private void run() {
    try {

      expiring.purge(clock.millis());
      audit.purge(clock.instant().minus(settings.audit().retention()));
    } catch (DataAccessException e) {
      LOG.warn("The purge is put off until its next turn: {}", e.getMostSpecificCause().toString());
    }
  }
}
