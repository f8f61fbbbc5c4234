package io.tenantgate.auth.admin.tenant;

import io.tenantgate.auth.directory.tenant.Tenants;
import io.tenantgate.auth.foundation.audit.AuditLog;
import io.tenantgate.auth.foundation.audit.AuditType;
import io.tenantgate.auth.foundation.authorization.ReadsTenant;
import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.store.RedisKeys;
import java.time.Clock;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import org.springframework.data.redis.core.StringRedisTemplate;
import org.springframework.stereotype.Component;

/** A tenant's last 24 hours. */
@Component
public class ActivityAdmin {
  private static final int HOURS = 24;

  /** One hour of a tenant. */
  public record Hour(Instant start, long signIns, long failures, long requests) {}

  private final Tenants tenants;

  private final AuditLog audit;
  private final StringRedisTemplate redis;
  private final Clock clock;

  ActivityAdmin(Tenants tenants, AuditLog audit, StringRedisTemplate redis, Clock clock) {
    this.tenants = tenants;

    this.audit = audit;
    this.redis = redis;
    this.clock = clock;
  }

  /** Oldest first; the last hour is still running. */
  @ReadsTenant
  public List<Hour> lastDay(TenantId tenant) {
    Instant created = tenants.get(tenant).createdAt().truncatedTo(ChronoUnit.HOURS);
    Instant now = clock.instant().truncatedTo(ChronoUnit.HOURS);
    List<Hour> hours = new ArrayList<>();
    for (Instant start = now.minus(HOURS - 1, ChronoUnit.HOURS);
        !start.isAfter(now);
        start = start.plus(1, ChronoUnit.HOURS)) {
      String requests =
          start.isBefore(created)
              ? null
              : redis.opsForValue().get(RedisKeys.traffic(tenant, start.getEpochSecond() / 3600));
      hours.add(
          new Hour(
              start,
              count(tenant, AuditType.SIGN_IN, start),
              count(tenant, AuditType.SIGN_IN_FAILED, start),
              requests == null ? 0 : Long.parseLong(requests)));
    }
    return hours;
  }

  private long count(TenantId tenant, AuditType type, Instant hour) {
    return audit.count(
        tenant, new AuditLog.Filter(type, null, hour, hour.plus(1, ChronoUnit.HOURS)));
  }
}
