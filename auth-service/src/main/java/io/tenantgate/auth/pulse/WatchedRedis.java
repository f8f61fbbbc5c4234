package io.tenantgate.auth.pulse;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.QueryTimeoutException;
import org.springframework.data.redis.RedisConnectionFailureException;
import org.springframework.data.redis.connection.lettuce.LettuceConnectionFactory;
import org.springframework.data.redis.core.RedisCallback;
import org.springframework.data.redis.core.StringRedisTemplate;
import org.springframework.stereotype.Component;

/**
 * Refuses commands for a moment after one has timed out. Otherwise timeouts add up: within a
 * request that tidies up after a failure, and among requests that queue for one row lock.
 */
@Component("stringRedisTemplate")
final class WatchedRedis extends StringRedisTemplate {
  private static final long PAUSE_NANOS = Duration.ofMillis(300).toNanos();

  private final LettuceConnectionFactory connections;
  private volatile long pausedUntil = System.nanoTime();
  private volatile boolean away;

  WatchedRedis(LettuceConnectionFactory connections) {
    super(connections);
    this.connections = connections;
  }

  /** Kept current by the jobs that ask Redis several times a second. */
  boolean isAway() {
    return away || !connections.isRunning();
  }

  @Override
  public <T extends @Nullable Object> T execute(
      RedisCallback<T> action, boolean exposeConnection, boolean pipeline) {
    if (System.nanoTime() - pausedUntil < 0) {
      throw new RedisConnectionFailureException("Redis has just failed to answer in time");
    }
    try {
      T result = super.execute(action, exposeConnection, pipeline);
      away = false;
      return result;
    } catch (DataAccessException e) {
      away = true;
      // One silent shard says nothing about the other shards' tenants.
      if (e instanceof QueryTimeoutException && !connections.isClusterAware()) {
        pausedUntil = System.nanoTime() + PAUSE_NANOS;
      }
      throw e;
    }
  }
}
