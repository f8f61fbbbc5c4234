package io.tenantgate.auth.foundation.availability;

import io.lettuce.core.RedisCommandExecutionException;
import java.time.Duration;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.QueryTimeoutException;
import org.springframework.data.redis.RedisConnectionFailureException;
import org.springframework.data.redis.connection.lettuce.LettuceConnectionFactory;
import org.springframework.data.redis.core.RedisCallback;
import org.springframework.data.redis.core.StringRedisTemplate;
import org.springframework.stereotype.Component;

/**
 * After a command times out, fails the request's remaining commands at once, and briefly all others
 * too. Otherwise timeouts add up: in a request that cleans up after a failure, and among requests
 * that queue for one row lock.
 */
@Component("stringRedisTemplate")
public final class MonitoredRedis extends StringRedisTemplate {
  private static final long PAUSE_NANOS = Duration.ofMillis(300).toNanos();

  /** Whether a command of this thread's request has timed out; unset outside a request. */
  private static final ThreadLocal<@Nullable Boolean> TIMED_OUT = new ThreadLocal<>();

  private final LettuceConnectionFactory connections;
  private volatile long pausedUntil = System.nanoTime();
  private volatile boolean away;

  MonitoredRedis(LettuceConnectionFactory connections) {
    super(connections);
    this.connections = connections;
  }

  /** Kept current by the jobs that ask Redis several times a second. */
  boolean isAway() {
    return away || !connections.isRunning();
  }

  void beginRequest() {
    TIMED_OUT.set(false);
  }

  void endRequest() {
    TIMED_OUT.remove();
  }

  @Override
  public <T extends @Nullable Object> T execute(
      RedisCallback<T> action, boolean exposeConnection, boolean pipeline) {
    return watch(() -> super.execute(action, exposeConnection, pipeline));
  }

  /** For commands that a library sends through a template of its own. */
  public <T extends @Nullable Object> T watch(Supplier<T> commands) {
    if (Boolean.TRUE.equals(TIMED_OUT.get()) || System.nanoTime() - pausedUntil < 0) {
      throw new RedisConnectionFailureException("Redis has just failed to answer in time");
    }
    try {
      T result = commands.get();
      away = false;
      return result;
    } catch (DataAccessException e) {
      // An error that Redis itself sends, as when it is full, is no reason to avoid this service.
      away = !e.contains(RedisCommandExecutionException.class);
      if (e instanceof QueryTimeoutException) {
        noteTimeout();
      }
      throw e;
    }
  }

  private void noteTimeout() {
    if (TIMED_OUT.get() != null) {
      TIMED_OUT.set(true);
    }
    // A timeout on one shard says nothing about the other shards' tenants.
    if (!connections.isClusterAware()) {
      pausedUntil = System.nanoTime() + PAUSE_NANOS;
    }
  }
}
