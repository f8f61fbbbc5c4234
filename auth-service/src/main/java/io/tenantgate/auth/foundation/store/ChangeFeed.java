package io.tenantgate.auth.foundation.store;

import io.tenantgate.common.store.Change;
import io.tenantgate.common.store.RedisKeys;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.springframework.dao.DataAccessException;
import org.springframework.data.redis.core.StringRedisTemplate;
import org.springframework.stereotype.Component;

/**
 * Tells gateways to read something again, and waits until none can act on the old state: each has
 * either acknowledged the entry or let its lease expire.
 */
@Component
public final class ChangeFeed {
  private static final Script ANNOUNCE = new Script("announce");
  private static final Script SETTLED = new Script("settled");

  private final StringRedisTemplate redis;

  ChangeFeed(StringRedisTemplate redis) {
    this.redis = redis;
  }

  /** Inside a transaction, the wait is deferred until its locks are released. */
  public void announce(List<Change> changes) {
    if (!changes.isEmpty()) {
      String entry = ANNOUNCE.run(redis, List.of(RedisKeys.FEED), changes).get(0);
      Transactions.afterCommit(() -> awaitGateways(entry));
    }
  }

  /** For use after a commit. */
  public void announceAndWait(List<Change> changes) {
    if (!changes.isEmpty()) {
      awaitGateways(ANNOUNCE.run(redis, List.of(RedisKeys.FEED), changes).get(0));
    }
  }

  /** Waits at most one lease period, since any later lease already includes the entry. */
  public void awaitGateways(String entry) {
    long start = System.nanoTime();
    for (long waited = 0; waited < Change.LEASE.toNanos(); waited = System.nanoTime() - start) {
      LockSupport.parkNanos(Math.min(20_000_000, 500_000 + waited / 4));
      if (isSettled(entry)) {
        return;
      }
    }
  }

  private boolean isSettled(String entry) {
    try {
      return SETTLED
          .run(
              redis,
              List.of(RedisKeys.FEED, RedisKeys.LEASES, RedisKeys.NODES),
              entry,
              Change.LEASE.toMillis())
          .isEmpty();
    } catch (DataAccessException e) {
      // If Redis does not respond, wait for the lease to expire, which is equally safe.
      return false;
    }
  }
}
