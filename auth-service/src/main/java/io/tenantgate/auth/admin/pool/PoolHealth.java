package io.tenantgate.auth.admin.pool;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.tenantgate.common.format.StoredJson;
import io.tenantgate.common.http.Origin;
import io.tenantgate.common.store.HealthReport;
import io.tenantgate.common.store.RedisKeys;
import java.time.Clock;
import java.util.List;
import org.springframework.data.redis.core.StringRedisTemplate;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.stereotype.Component;

/** The health of a pool's servers, as the gateways report it. */
@Component
public class PoolHealth {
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

  private final PoolAdmin pools;
  private final StringRedisTemplate redis;
  private final Clock clock;

  PoolHealth(PoolAdmin pools, StringRedisTemplate redis, Clock clock) {
    this.pools = pools;
    this.redis = redis;
    this.clock = clock;
  }

  @PreAuthorize("principal.readsPlatform()")
  public List<ServerHealth> of(String pool) {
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
}
