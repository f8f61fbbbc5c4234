package io.tenantgate.gateway.session;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.tenantgate.common.name.PrincipalName;
import io.tenantgate.common.problem.ErrorCode;
import io.tenantgate.common.problem.Refusal;
import io.tenantgate.common.session.Identity;
import io.tenantgate.common.session.SessionFields;
import io.tenantgate.common.session.SessionId;
import io.tenantgate.common.session.StoredSession;
import io.tenantgate.common.store.Lua;
import io.tenantgate.common.store.RedisKeys;
import io.tenantgate.gateway.settings.GatewaySettings;
import io.tenantgate.gateway.table.RoutingTable;
import io.tenantgate.gateway.table.TenantEntry;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.data.redis.core.ReactiveStringRedisTemplate;
import org.springframework.data.redis.core.script.RedisScript;
import org.springframework.stereotype.Component;
import reactor.core.publisher.Mono;

/** Sessions read from Redis. Trust an answer only under the {@link Lease}. */
@Component
public final class SessionCache {
  /** The size of a session's objects and its assertion, without the variable-length text. */
  private static final int BASE_BYTES = 1400;

  private static final RedisScript<?> LOAD = RedisScript.of(Lua.source("load"), List.class);

  /** What a session id leads to: a live session, or the reason why not. */
  public record Lookup(@Nullable CachedSession session, ErrorCode reason) {
    public static final Lookup NONE = new Lookup(null, ErrorCode.UNAUTHENTICATED);
    static final Lookup REPLACED = new Lookup(null, ErrorCode.SESSION_REPLACED);

    public static Lookup of(CachedSession session) {
      return new Lookup(session, ErrorCode.UNAUTHENTICATED);
    }
  }

  private final ReactiveStringRedisTemplate redis;
  private final RoutingTable table;
  private final Clock clock;
  private final long capacity;
  private final Cache<SessionId, CachedSession> cache;

  /** Counts invalidations, so that a read that raced with one is not cached. */
  private long generation;

  /** The only Redis masters that sessions are read from. */
  private volatile String nodes = "";

  SessionCache(
      ReactiveStringRedisTemplate redis,
      RoutingTable table,
      GatewaySettings settings,
      Clock clock) {
    this.redis = redis;
    this.table = table;
    this.clock = clock;
    this.capacity = settings.sessionCache().toBytes() / BASE_BYTES;
    this.cache =
        Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(settings.sessionCache().toBytes())
            .<SessionId, CachedSession>weigher((id, held) -> weigh(held.identity()))
            .expireAfterWrite(Duration.ofMinutes(10))
            .build();
  }

  public Mono<Lookup> find(SessionId id) {
    CachedSession held = cache.getIfPresent(id);
    // One that looks expired is read again, since another gateway may have seen it in use.
    Mono<Lookup> found =
        held != null && isLive(held.stored()) ? Mono.just(Lookup.of(held)) : load(id);
    return found.flatMap(
        lookup -> {
          SessionId parent = lookup.session() == null ? null : lookup.session().identity().parent();
          return parent == null
              ? Mono.just(lookup)
              : find(parent).map(own -> own.session() == null ? Lookup.NONE : lookup);
        });
  }

  public void forget(SessionId id) {
    nextGeneration();
    cache.invalidate(id);
  }

  /** One pass for any number of principals. */
  public void forget(Set<PrincipalName> principals) {
    if (!principals.isEmpty()) {
      nextGeneration();
      cache.asMap().values().removeIf(held -> principals.contains(held.identity().principal()));
    }
  }

  /** Clears the cache, and from now on reads sessions only from these nodes. */
  void startOver(String trustedNodes) {
    nodes = trustedNodes;
    nextGeneration();
    cache.invalidateAll();
  }

  /** How many sessions it can hold at the most. */
  long capacity() {
    return capacity;
  }

  @Nullable CachedSession peek(SessionId id) {
    return cache.getIfPresent(id);
  }

  private Mono<Lookup> load(SessionId id) {
    if (table.tenant(id.tenant()) == null) {
      return Mono.just(Lookup.NONE);
    }
    long askedIn = generation();
    return redis
        .execute(LOAD, List.of(RedisKeys.session(id)), List.of(nodes))
        .flatMapIterable(part -> (List<?>) part)
        .map(String::valueOf)
        .buffer(2)
        .collectMap(field -> field.get(0), field -> field.get(1))
        .onErrorMap(failure -> Refusal.of(ErrorCode.STORE_UNAVAILABLE))
        .map(
            hash ->
                StoredSession.read(id, hash)
                    .filter(this::isLive)
                    .map(stored -> Lookup.of(keep(new CachedSession(stored), askedIn)))
                    .orElseGet(
                        () ->
                            hash.containsKey(SessionFields.REPLACED)
                                ? Lookup.REPLACED
                                : Lookup.NONE));
  }

  private boolean isLive(StoredSession session) {
    TenantEntry tenant = table.tenant(session.id().tenant());
    return session.isLive(tenant == null ? null : tenant.published(), clock.millis());
  }

  private synchronized CachedSession keep(CachedSession held, long askedIn) {
    if (askedIn == generation) {
      cache.put(held.stored().id(), held);
    }
    return held;
  }

  private synchronized long generation() {
    return generation;
  }

  private synchronized void nextGeneration() {
    generation++;
  }

  private static int weigh(Identity identity) {
    return BASE_BYTES
        + identity.agent().length()
        + 4 * identity.user().value().length()
        + identity.roles().stream().mapToInt(role -> 48 + 4 * role.length()).sum();
  }
}
