package io.tenantgate.auth.foundation.store;

import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.store.Change;
import io.tenantgate.common.store.RedisKeys;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import org.springframework.dao.DataAccessException;
import org.springframework.data.redis.connection.stream.RecordId;
import org.springframework.data.redis.core.StringRedisTemplate;
import org.springframework.stereotype.Component;

/**
 * Tells gateways to read something again, and waits until none can act on the old state: each has
 * either acknowledged the entry or let its lease expire.
 */
@Component
public final class ChangeFeed {
  private static final Script ANNOUNCE = new Script("announce");
  private static final Script PROGRESS = new Script("progress");
  private static final Comparator<RecordId> ORDER =
      Comparator.comparing(RecordId::getTimestamp).thenComparing(RecordId::getSequence);
  private static final RecordId NONE = RecordId.of(0, 0);

  /** From this many on, gateways forget all of the tenant's sessions, so the feed stays short. */
  private static final int BULK = 500;

  /** The feed's last entry, and the last that every gateway had applied, at a moment or later. */
  private record Progress(RecordId last, RecordId applied, long askedAt) {}

  private final StringRedisTemplate redis;
  private final ReentrantLock asking = new ReentrantLock();
  private final AtomicInteger waiting = new AtomicInteger();
  private volatile Progress latest = new Progress(NONE, NONE, System.nanoTime());

  ChangeFeed(StringRedisTemplate redis) {
    this.redis = redis;
  }

  /**
   * Inside a transaction, the wait is deferred until that has given up its locks and connection.
   */
  public void announce(TenantId tenant, List<Change> changes) {
    if (!changes.isEmpty()) {
      List<Change> entries = changes.size() < BULK ? changes : List.of(Change.ofSessions(tenant));
      RecordId entry = RecordId.of(ANNOUNCE.run(redis, List.of(RedisKeys.FEED), entries).get(0));
      long addedAt = System.nanoTime();
      Transactions.afterCommit(() -> await(entry, addedAt));
    }
  }

  /** For changes of any tenants that no caller waits for. */
  public void announceWithoutWaiting(List<Change> changes) {
    Batches.split(changes, BULK)
        .forEach(batch -> ANNOUNCE.run(redis, List.of(RedisKeys.FEED), batch));
  }

  /**
   * Waits for everything announced so far. A call that finds its work done needs this, because the
   * call that did the work may still be waiting.
   */
  public void awaitGateways() {
    long start = System.nanoTime();
    Progress now = ask();
    if (ORDER.compare(now.applied, now.last) < 0) {
      await(now.last, start);
    }
  }

  /** Waits at most one lease period, since any later lease already includes the entry. */
  private void await(RecordId entry, long addedAt) {
    waiting.incrementAndGet();
    try {
      for (long waited = System.nanoTime() - addedAt;
          waited < Change.LEASE.toNanos() && !isApplied(entry, addedAt);
          waited = System.nanoTime() - addedAt) {
        LockSupport.parkNanos(Math.min(10_000_000, 500_000 + waited / 4));
        refresh();
      }
    } finally {
      waiting.decrementAndGet();
    }
  }

  private boolean isApplied(RecordId entry, long addedAt) {
    Progress known = latest;
    return known.askedAt - addedAt >= 0 && ORDER.compare(known.applied, entry) >= 0;
  }

  /** One caller asks for all that wait, and the more there are, the less often. */
  private void refresh() {
    if (asking.tryLock()) {
      try {
        if (System.nanoTime() - latest.askedAt >= Math.min(10_000_000, waiting.get() * 400_000L)) {
          latest = ask();
        }
      } finally {
        asking.unlock();
      }
    }
  }

  private Progress ask() {
    long askedAt = System.nanoTime();
    try {
      List<String> answer =
          PROGRESS.run(
              redis,
              List.of(RedisKeys.FEED, RedisKeys.LEASES, RedisKeys.NODES),
              Change.LEASE.toMillis());
      return new Progress(RecordId.of(answer.get(0)), RecordId.of(answer.get(1)), askedAt);
    } catch (DataAccessException e) {
      // Without Redis, callers wait for the leases to expire, which is equally safe.
      return new Progress(RecordId.of(Long.MAX_VALUE, 0), NONE, askedAt);
    }
  }
}
