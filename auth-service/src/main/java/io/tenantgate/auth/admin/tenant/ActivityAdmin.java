package io.tenantgate.auth.admin.tenant;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.tenantgate.auth.admin.pool.PoolAdmin;
import io.tenantgate.auth.directory.tenant.Tenants;
import io.tenantgate.auth.foundation.audit.AuditLog;
import io.tenantgate.auth.foundation.audit.AuditType;
import io.tenantgate.auth.foundation.authorization.ReadsTenant;
import io.tenantgate.common.format.StoredJson;
import io.tenantgate.common.http.Origin;
import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.store.HealthReport;
import io.tenantgate.common.store.RedisKeys;
import java.time.Clock;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import org.springframework.data.redis.core.StringRedisTemplate;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.stereotype.Component;

/** Activity data: a tenant's last 24 hours, and the health of a pool's servers. */
@Component
public class ActivityAdmin {
  private static final int HOURS = 24;

  /** One hour of a tenant. */
  public record Hour(Instant start, long signIns, long failures, long requests) {}

  /** How many gateways send requests to a server, and how many have ejected it. */
  public record ServerHealth(Origin server, int gatewaysUp, int gatewaysDown) {
    /**
     * In a word: {@code up}, {@code down}, {@code mixed}, or {@code unknown} while no gateway
     * reports.
     */
    @JsonProperty
    public String state() {
      return gatewaysDown == 0
          ? (gatewaysUp == 0 ? "unknown" : "up")
          : (gatewaysUp == 0 ? "down" : "mixed");
    }
  }

  private final Tenants tenants;
  private final PoolAdmin pools;
  private final AuditLog audit;
  private final StringRedisTemplate redis;
  private final Clock clock;

  ActivityAdmin(
      Tenants tenants, PoolAdmin pools, AuditLog audit, StringRedisTemplate redis, Clock clock) {
    this.tenants = tenants;
    this.pools = pools;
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

  @PreAuthorize("principal.readsPlatform()")
  public List<ServerHealth> health(String pool) {
    long since = clock.millis() - HealthReport.LIFETIME.toMillis();
    List<HealthReport> reports =
        redis.<String, String>opsForHash().values(RedisKeys.HEALTH).stream()
            .flatMap(json -> StoredJson.tryRead(json, HealthReport.class).stream())
            .filter(report -> report.at() > since)
            .toList();
    return pools.get(pool).view().pool().servers().stream()
        .map(
            server -> {
              int down =
                  (int)
                      reports.stream()
                          .filter(
                              report ->
                                  report.down().getOrDefault(pool, List.of()).contains(server))
                          .count();
              return new ServerHealth(server, reports.size() - down, down);
            })
        .toList();
  }

  private long count(TenantId tenant, AuditType type, Instant hour) {
    return audit.count(
        tenant, new AuditLog.Filter(type, null, hour, hour.plus(1, ChronoUnit.HOURS)));
  }
}
