package io.tenantgate.auth.session;

import io.tenantgate.auth.foundation.store.ChangeFeed;
import io.tenantgate.auth.foundation.store.RedisNodes;
import io.tenantgate.auth.foundation.store.RowLocks;
import io.tenantgate.auth.foundation.store.Script;
import io.tenantgate.auth.foundation.store.Transactions;
import io.tenantgate.auth.session.EndedSessionRepository.Ending;
import io.tenantgate.common.format.Secrets;
import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.session.SessionId;
import io.tenantgate.common.store.Change;
import io.tenantgate.common.store.RedisKeys;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.springframework.data.redis.core.StringRedisTemplate;
import org.springframework.stereotype.Component;

/**
 * Ends sessions durably. Redis replicates and saves asynchronously and can lose its last writes, so
 * each revocation is also a row in MySQL, which {@link RedisRecovery} replays.
 */
@Component
class EndedSessions {
  private static final int BATCH = 500;
  private static final Script REVOKE = new Script("revoke");
  private static final Script ENFORCE = new Script("enforce");

  /** Added to a row's retention, to allow for clock skew. */
  private static final Duration MARGIN = Duration.ofMinutes(1);

  private final StringRedisTemplate redis;
  private final EndedSessionRepository rows;
  private final ClientLoginRepository logins;
  private final RedisNodes nodes;
  private final ChangeFeed feed;
  private final Clock clock;

  EndedSessions(
      StringRedisTemplate redis,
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
    batches(handles).forEach(batch -> logins.endOfSessions(tenant, batch));
    record(tenant, endings);
    return endings.size();
  }

  void shorten(TenantId tenant, List<String> handles, Instant notAfter) {
    RowLocks.requireTransaction();
    List<Ending> endings = revoke(tenant, handles, Math.max(1, notAfter.toEpochMilli()));
    enforce(tenant, endings);
    record(tenant, endings);
  }

  /**
   * Ends a session in Redis only. If a failover could undo that, the session stays marked for the
   * next attempt to find.
   */
  void endUnrecorded(SessionId id) {
    List<Ending> endings = revoke(id.tenant(), List.of(id.handle()), 0);
    if (!nodes.canFailOver()) {
      enforce(id.tenant(), endings);
    }
  }

  /** Replays every recorded revocation. Returns how many Redis had lost. */
  int repeatAll() {
    int lost = 0;
    for (List<Ending> batch = rows.after(null);
        !batch.isEmpty();
        batch = rows.after(batch.get(batch.size() - 1))) {
      for (var group : batch.stream().collect(Collectors.groupingBy(Ending::tenant)).entrySet()) {
        lost += enforce(group.getKey(), group.getValue()).size();
      }
    }
    return lost;
  }

  /** A recovery that ran before the commit has missed these rows, so they are applied once more. */
  private void record(TenantId tenant, List<Ending> endings) {
    if (!endings.isEmpty()) {
      rows.insert(endings);
    }
    Transactions.afterCommit(
        () -> {
          nodes.requireMaster();
          feed.announceAndWait(
              enforce(tenant, endings).stream()
                  .map(handle -> Change.of(new SessionId(tenant, handle)))
                  .toList());
        });
  }

  private List<Ending> revoke(TenantId tenant, List<String> handles, long endsAt) {
    List<Ending> endings = new ArrayList<>();
    for (List<String> batch : batches(handles)) {
      List<Object> arguments = new ArrayList<>(List.of(endsAt == 0));
      arguments.addAll(batch);
      for (String found : REVOKE.run(redis, List.of(RedisKeys.sessionPrefix(tenant)), arguments)) {
        int split = found.indexOf(' ');
        Duration idle = Duration.ofSeconds(Long.parseLong(found.substring(split + 1)));
        endings.add(
            new Ending(
                tenant,
                Secrets.random128(),
                found.substring(0, split),
                endsAt,
                clock.millis() + idle.plus(MARGIN).toMillis()));
      }
    }
    return endings;
  }

  private List<String> enforce(TenantId tenant, List<Ending> endings) {
    List<String> keys =
        List.of(
            RedisKeys.sessionPrefix(tenant),
            RedisKeys.principalsPrefix(tenant),
            RedisKeys.expiriesPrefix(tenant));
    List<String> changed = new ArrayList<>();
    for (List<Ending> batch : batches(endings)) {
      List<Object> arguments = new ArrayList<>();
      batch.forEach(ending -> arguments.addAll(List.of(ending.handle(), ending.endsAt())));
      changed.addAll(ENFORCE.run(redis, keys, arguments));
    }
    return changed;
  }

  private static <T> List<List<T>> batches(List<T> all) {
    return IntStream.iterate(0, from -> from < all.size(), from -> from + BATCH)
        .mapToObj(from -> all.subList(from, Math.min(all.size(), from + BATCH)))
        .toList();
  }
}
