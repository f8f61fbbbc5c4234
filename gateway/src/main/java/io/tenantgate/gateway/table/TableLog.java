package io.tenantgate.gateway.table;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.tenantgate.common.store.Change;
import io.tenantgate.common.store.Lua;
import io.tenantgate.common.store.RedisKeys;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.springframework.data.redis.core.StringRedisTemplate;
import org.springframework.data.redis.core.script.RedisScript;
import org.springframework.stereotype.Component;

/**
 * The log of changes to the routing table in Redis. With it, a gateway that has missed part of the
 * feed reads only the tenants and pools that have changed.
 */
@Component
public final class TableLog {
  /** A revision of the table. The log's id is empty if the log does not reach that revision. */
  public record Position(String log, long revision) {
    static final Position NONE = new Position("", 0);
  }

  /** The log names every change after revision {@code from}, through {@code to}. */
  private record Extent(String log, long from, long to) {}

  private static final RedisScript<?> NODES = RedisScript.of(Lua.source("nodes"), List.class);

  private final StringRedisTemplate redis;

  TableLog(StringRedisTemplate redis) {
    this.redis = redis;
  }

  /** Empty while the table is being rebuilt. */
  public Optional<Position> position() {
    return Optional.ofNullable(redis.opsForValue().get(RedisKeys.REVISION))
        .map(Long::parseLong)
        .map(
            revision -> {
              Extent extent = extent();
              return new Position(extent.to >= revision ? extent.log : "", revision);
            });
  }

  /** The master that holds the table, unless it has yet to be brought up to date. */
  Optional<String> checkedMaster() {
    List<?> answer = (List<?>) requireNonNull(redis.execute(NODES, List.of(RedisKeys.NODES), ""));
    return Optional.of(answer.get(1).toString()).filter(answer.get(0).toString()::contains);
  }

  /** At least all that changed between the two, or empty if the log cannot tell. */
  Optional<List<Change>> between(Position from, Position to) {
    if (to.log.isEmpty() || !to.log.equals(from.log) || to.revision < from.revision) {
      return Optional.empty();
    }
    Set<String> changes =
        requireNonNull(
            redis
                .opsForZSet()
                .rangeByScore(RedisKeys.TABLE_LOG, from.revision + 1.0, Double.MAX_VALUE));
    // Checked afterwards, because the log may be trimmed or lost at any time.
    Extent extent = extent();
    return extent.log.equals(from.log)
            && extent.from <= from.revision
            && Boolean.TRUE.equals(redis.hasKey(RedisKeys.TABLE_LOG))
        ? Optional.of(changes.stream().map(Change::parse).toList())
        : Optional.empty();
  }

  private Extent extent() {
    String[] parts =
        requireNonNullElse(redis.opsForValue().get(RedisKeys.TABLE_LOG_EXTENT), " 0 0")
            .split(" ", 3);
    return new Extent(parts[0], Long.parseLong(parts[1]), Long.parseLong(parts[2]));
  }
}
