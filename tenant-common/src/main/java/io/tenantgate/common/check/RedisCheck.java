package io.tenantgate.common.check;

import io.tenantgate.common.format.Message;
import java.time.Clock;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.springframework.core.NestedExceptionUtils;

/** Judges Redis by its {@code INFO}, which managed services answer even when they bar CONFIG. */
public final class RedisCheck implements StoreCheck {
  private static final int NEARLY_FULL_PERCENT = 90;

  private final Supplier<Properties> info;
  private final Clock clock;

  /** In a cluster's {@code info}, each name is preceded by its master's address and a dot. */
  public RedisCheck(Supplier<Properties> info, Clock clock) {
    this.info = info;
    this.clock = clock;
  }

  @Override
  public List<Finding> run() {
    long before = clock.millis();
    Properties all;
    try {
      all = info.get();
    } catch (RuntimeException e) {
      return List.of(
          Finding.error(
              "redis",
              Message.of("check_unreachable", NestedExceptionUtils.getMostSpecificCause(e))));
    }
    long after = clock.millis();
    Map<String, Finding> worst = new LinkedHashMap<>();
    for (String name : new TreeSet<>(all.stringPropertyNames())) {
      if (name.endsWith("redis_version")) {
        String master = name.substring(0, name.length() - "redis_version".length());
        judge(field -> all.getProperty(master + field, ""), before, after)
            .forEach(
                found ->
                    worst.merge(
                        found.check(),
                        found,
                        (a, b) -> b.level().compareTo(a.level()) > 0 ? b : a));
      }
    }
    return List.copyOf(worst.values());
  }

  private static List<Finding> judge(UnaryOperator<String> info, long before, long after) {
    List<Finding> findings = new ArrayList<>(List.of(server(info), eviction(info), memory(info)));
    long micros = number(info.apply("server_time_usec"));
    if (micros > 0) {
      findings.add(Finding.ofClock("redis-clock", before, micros / 1000, after));
    }
    return findings;
  }

  private static Finding server(UnaryOperator<String> info) {
    String version = info.apply("redis_version");
    if (version.matches("([1-5]|6\\.[01])\\..*")) {
      return Finding.error("redis", Message.of("check_redis_old", version));
    }
    if (info.apply("role").equals("slave")) {
      return Finding.error("redis", Message.of("check_redis_replica"));
    }
    if (info.apply("rdb_last_bgsave_status").equals("err")
        || info.apply("aof_last_write_status").equals("err")) {
      return Finding.error("redis", Message.of("check_redis_disk"));
    }
    if (!info.apply("min_slaves_good_slaves").isEmpty()) {
      return Finding.warning("redis", Message.of("check_redis_min_replicas"));
    }
    return info.apply("master_replid").isEmpty()
        ? Finding.warning("redis", Message.of("check_redis_replid"))
        : Finding.ok("redis", Message.of("check_version", version));
  }

  private static Finding eviction(UnaryOperator<String> info) {
    String policy = info.apply("maxmemory_policy");
    if (policy.equals("noeviction")) {
      return Finding.ok("redis-eviction", Message.of("check_no_eviction"));
    }
    return policy.startsWith("allkeys")
        ? Finding.error("redis-eviction", Message.of("check_evicts_all", policy))
        : Finding.warning(
            "redis-eviction", Message.of("check_evicts", policy.isEmpty() ? "?" : policy));
  }

  private static Finding memory(UnaryOperator<String> info) {
    long limit = number(info.apply("maxmemory"));
    long used = number(info.apply("used_memory")) - number(info.apply("mem_not_counted_for_evict"));
    if (limit == 0 || used < limit / 100 * NEARLY_FULL_PERCENT) {
      return Finding.ok("redis-memory", Message.of("check_memory", used >> 20));
    }
    return used >= limit
        ? Finding.error("redis-memory", Message.of("check_memory_full"))
        : Finding.warning("redis-memory", Message.of("check_memory_low", NEARLY_FULL_PERCENT));
  }

  private static long number(String text) {
    return text.matches("\\d{1,18}") ? Long.parseLong(text) : 0;
  }
}
