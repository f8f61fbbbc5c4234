package io.tenantgate.auth.admin.check;

import io.lettuce.core.RedisException;
import io.tenantgate.auth.foundation.store.ChangeFeed;
import io.tenantgate.auth.foundation.store.RedisNodes;
import io.tenantgate.common.check.Finding;
import io.tenantgate.common.format.Message;
import io.tenantgate.common.format.StoredJson;
import io.tenantgate.common.store.Change;
import io.tenantgate.common.store.HealthReport;
import io.tenantgate.common.store.RedisKeys;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.dao.DataAccessException;
import org.springframework.data.redis.core.StringRedisTemplate;
import org.springframework.stereotype.Component;

/** Judges the gateways by their leases and their reports in Redis. */
@Component
final class GatewayCheck {
  /** Gateways report every two seconds. */
  private static final Duration REPORT_AGE = Duration.ofSeconds(5);

  private static final Duration CLOCK_LEEWAY = Duration.ofSeconds(2);

  private final StringRedisTemplate redis;
  private final ChangeFeed feed;
  private final RedisNodes nodes;
  private final Clock clock;

  GatewayCheck(StringRedisTemplate redis, ChangeFeed feed, RedisNodes nodes, Clock clock) {
    this.nodes = nodes;
    this.redis = redis;
    this.feed = feed;
    this.clock = clock;
  }

  List<Finding> run() {
    try {
      if (!nodes.current().equals(nodes.trusted())) {
        // The leases in such a Redis are old ones, and say nothing of the gateways.
        return List.of(Finding.error("gateways", Message.of("check_redis_unchecked")));
      }
      long start = System.nanoTime();
      // This also removes the leases that have expired.
      feed.awaitGateways();
      boolean lagging = System.nanoTime() - start >= Change.LEASE.toNanos();
      long leases = redis.opsForHash().size(RedisKeys.LEASES);
      List<Long> ages =
          redis.<String, String>opsForHash().values(RedisKeys.HEALTH).stream()
              .flatMap(json -> StoredJson.tryRead(json, HealthReport.class).stream())
              .map(report -> clock.millis() - report.at())
              .toList();
      return List.of(leases(leases, lagging), clocks(leases, ages));
    } catch (DataAccessException | RedisException e) {
      return List.of(
          Finding.error(
              "gateways",
              Message.of("check_unreachable", NestedExceptionUtils.getMostSpecificCause(e))));
    }
  }

  private static Finding leases(long count, boolean lagging) {
    if (count == 0) {
      return Finding.error("gateways", Message.of("check_no_lease"));
    }
    return lagging
        ? Finding.warning("gateways", Message.of("check_lease_lags"))
        : Finding.ok("gateways", Message.of("check_leases", count));
  }

  private static Finding clocks(long leases, List<Long> ages) {
    boolean ahead = ages.stream().anyMatch(age -> age < -CLOCK_LEEWAY.toMillis());
    boolean behind = ages.stream().filter(age -> age <= REPORT_AGE.toMillis()).count() < leases;
    return ahead || behind
        ? Finding.warning("gateway-clocks", Message.of("check_gateway_clock"))
        : Finding.ok("gateway-clocks", Message.of("check_clock"));
  }
}
