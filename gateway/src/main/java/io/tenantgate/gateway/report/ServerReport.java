package io.tenantgate.gateway.report;

import io.tenantgate.common.format.Secrets;
import io.tenantgate.common.format.StoredJson;
import io.tenantgate.common.http.Origin;
import io.tenantgate.common.store.HealthReport;
import io.tenantgate.common.store.Lua;
import io.tenantgate.common.store.RedisKeys;
import io.tenantgate.gateway.pool.ServerPool;
import io.tenantgate.gateway.table.RoutingTable;
import java.time.Clock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.springframework.dao.DataAccessException;
import org.springframework.data.redis.core.HashOperations;
import org.springframework.data.redis.core.StringRedisTemplate;
import org.springframework.data.redis.core.script.RedisScript;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** Says which servers this gateway has ejected. */
@Component
final class ServerReport {
  private static final RedisScript<Long> PUT = RedisScript.of(Lua.source("put"), Long.class);

  private final StringRedisTemplate redis;
  private final String gatewayId = Secrets.random128();
  private final HashOperations<String, String, String> hashes;
  private final RoutingTable table;
  private final Clock clock;

  ServerReport(StringRedisTemplate redis, RoutingTable table, Clock clock) {
    this.redis = redis;
    this.hashes = redis.opsForHash();
    this.table = table;
    this.clock = clock;
  }

  @Scheduled(fixedDelay = 2000)
  void write() {
    Map<String, List<Origin>> down = new HashMap<>();
    for (ServerPool pool : table.pools()) {
      pool.servers().stream()
          .filter(server -> !server.isHealthy())
          .forEach(
              server ->
                  down.computeIfAbsent(pool.name(), name -> new ArrayList<>())
                      .add(server.origin()));
    }
    try {
      redis.execute(
          PUT,
          List.of(RedisKeys.HEALTH),
          gatewayId,
          StoredJson.write(new HealthReport(clock.millis(), down)));
    } catch (DataAccessException e) {
      // The feed reports the outage, and the next run tries again.
      return;
    }
  }

  /** Clears away the reports of gateways that are gone. */
  @Scheduled(initialDelay = 60_000, fixedDelay = 600_000)
  void tidy() {
    long since = clock.millis() - HealthReport.LIFETIME.toMillis();
    hashes
        .entries(RedisKeys.HEALTH)
        .forEach(
            (gateway, json) -> {
              if (StoredJson.tryRead(json, HealthReport.class)
                  .filter(report -> report.at() > since)
                  .isEmpty()) {
                hashes.delete(RedisKeys.HEALTH, gateway);
              }
            });
  }
}
