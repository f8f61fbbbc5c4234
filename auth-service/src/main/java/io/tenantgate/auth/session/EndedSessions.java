package io.tenantgate.auth.session;

import io.tenantgate.auth.foundation.store.Batches;
import io.tenantgate.auth.foundation.store.ChangeFeed;
import io.tenantgate.auth.foundation.store.RedisNodes;
import io.tenantgate.auth.foundation.store.RowLocks;
import io.tenantgate.auth.foundation.store.Transactions;
import io.tenantgate.auth.session.EndedSessionRepository.Ending;
import io.tenantgate.common.format.Secrets;
import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.session.SessionId;
import io.tenantgate.common.store.Change;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * Ends sessions durably. Redis replicates and saves asynchronously and can lose its last writes, so
 * each revocation is also a row in MySQL, which {@link RedisRecovery} replays.
 */
@Component
class EndedSessions {
  private static final int BATCH = 500;

  /** Added to a row's retention, to allow for clock skew. */
  private static final Duration MARGIN = Duration.ofMinutes(1);

  private static final Duration REPEAT_AFTER = Duration.ofSeconds(3);

  private final AtomicReference<@Nullable Instant> repeatAt = new AtomicReference<>();
  private final SessionEnder redis;
  private final EndedSessionRepository rows;
  private final ClientLoginRepository logins;
  private final RedisNodes nodes;
  private final ChangeFeed feed;
  private final Clock clock;

  EndedSessions(
      SessionEnder redis,
      EndedSessionRepository rows,
      ClientLoginRepository logins,
      RedisNodes nodes,
      ChangeFeed feed,
      Clock clock) {
    this.redis = redis;
    this.rows = rows;
    this.logins = logins;
    this.nodes = nodes;
    this.feed = feed;
    this.clock = clock;
  }

  /** Returns how many of the sessions existed. */
  int end(TenantId tenant, List<String> handles) {
    RowLocks.requireTransaction();
    List<Ending> endings = revoke(tenant, handles, 0);
    Batches.split(handles, BATCH).forEach(batch -> logins.endOfSessions(tenant, batch));
    record(tenant, endings);
    return endings.size();
  }

  void shorten(TenantId tenant, List<String> handles, Instant notAfter) {
    RowLocks.requireTransaction();
    List<Ending> endings = revoke(tenant, handles, Math.max(1, notAfter.toEpochMilli()));
    redis.enforce(endings);
    record(tenant, endings);
  }

  /** Ends a session in Redis only. It can stay marked, for another attempt to find and record. */
  void endUnrecorded(SessionId id, boolean staysMarked) {
    List<Ending> endings = revoke(id.tenant(), List.of(id.handle()), 0);
    if (!staysMarked) {
      redis.enforce(endings);
    }
  }

  /** Replays every recorded revocation. Returns the sessions whose revocation Redis had lost. */
  List<SessionId> repeatAll() {
    List<SessionId> lost = new ArrayList<>();
    for (List<Ending> batch = rows.after(null);
        !batch.isEmpty();
        batch = rows.after(batch.get(batch.size() - 1))) {
      lost.addAll(redis.enforce(batch));
    }
    return lost;
  }

  void repeatSoon() {
    repeatAt.compareAndSet(null, clock.instant().plus(REPEAT_AFTER));
  }

  void repeatIfDue() {
    Instant due = repeatAt.get();
    if (due != null && due.isBefore(clock.instant())) {
      repeatAt.set(null);
      try {
        // A wait here would hold up the recovery from the next failover.
        feed.announceWithoutWaiting(repeatAll().stream().map(Change::of).toList());
      } catch (RuntimeException e) {
        repeatSoon();
        throw e;
      }
    }
  }

  /** A recovery that ran before the commit has missed these rows, so they are applied once more. */
  private void record(TenantId tenant, List<Ending> endings) {
    if (!endings.isEmpty()) {
      rows.insert(endings);
    }
    Transactions.afterCommit(
        () -> {
          try {
            nodes.requireMaster();
            feed.announce(tenant, redis.enforce(endings).stream().map(Change::of).toList());
          } catch (RuntimeException e) {
            repeatSoon();
            throw e;
          }
        });
  }

  private List<Ending> revoke(TenantId tenant, List<String> handles, long endsAt) {
    List<Ending> endings = new ArrayList<>();
    redis
        .revoke(tenant, handles, endsAt == 0)
        .forEach(
            (handle, life) ->
                endings.add(
                    new Ending(
                        tenant,
                        Secrets.random128(),
                        handle,
                        endsAt,
                        clock.millis() + life.plus(MARGIN).toMillis())));
    return endings;
  }
}
