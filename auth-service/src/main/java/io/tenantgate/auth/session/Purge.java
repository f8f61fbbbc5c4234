package io.tenantgate.auth.session;

import io.tenantgate.auth.directory.tenant.Tenants;
import io.tenantgate.auth.foundation.audit.AuditLog;
import io.tenantgate.auth.foundation.settings.AuthSettings;
import io.tenantgate.auth.foundation.store.ExpiringRows;
import io.tenantgate.auth.session.rememberme.RememberMeTokenRepository;
import io.tenantgate.common.name.TenantId;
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

  private final Tenants tenants;
  private final RememberMeTokenRepository devices;
  private final EndedSessionRepository endings;
  private final ExpiringRows expiring;
  private final AuditLog audit;
  private final AuthSettings settings;
  private final Clock clock;

  Purge(
      Tenants tenants,
      RememberMeTokenRepository devices,
      EndedSessionRepository endings,
      ExpiringRows expiring,
      AuditLog audit,
      AuthSettings settings,
      Clock clock) {
    this.endings = endings;
    this.expiring = expiring;
    this.tenants = tenants;
    this.devices = devices;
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
      endings.purge(clock.millis());
      expiring.purge(clock.millis());
      tenants.forEach(tenant -> purge(tenant.id()));
    } catch (DataAccessException e) {
      LOG.warn("The purge is put off until its next turn: {}", e.getMostSpecificCause().toString());
    }
  }

  private void purge(TenantId tenant) {
    int deleted;
    do {
      deleted = devices.purgeExpired(tenant, clock.millis());
    } while (deleted > 0);
    audit.purge(tenant, clock.instant().minus(settings.audit().retention()));
  }
}
