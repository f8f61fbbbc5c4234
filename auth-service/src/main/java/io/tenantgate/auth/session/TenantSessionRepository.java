package io.tenantgate.auth.session;

import io.tenantgate.auth.directory.tenant.RoutingPublisher;
import io.tenantgate.auth.foundation.availability.MonitoredRedis;
import io.tenantgate.auth.foundation.store.RedisNodes;
import io.tenantgate.auth.foundation.web.PageRequest;
import io.tenantgate.auth.session.rememberme.CookieUses;
import io.tenantgate.auth.session.rememberme.RememberMeTokenRepository;
import io.tenantgate.common.name.PrincipalName;
import io.tenantgate.common.session.SessionFields;
import io.tenantgate.common.session.SessionId;
import io.tenantgate.common.session.SignInMethod;
import io.tenantgate.common.session.StoredSession;
import io.tenantgate.common.store.RedisKeys;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataAccessException;
import org.springframework.data.redis.connection.RedisConnectionFactory;
import org.springframework.data.redis.core.RedisTemplate;
import org.springframework.data.redis.serializer.RedisSerializer;
import org.springframework.session.FindByIndexNameSessionRepository;
import org.springframework.session.MapSession;
import org.springframework.session.Session;
import org.springframework.session.SessionRepository;
import org.springframework.session.data.redis.RedisSessionRepository;
import org.springframework.stereotype.Component;

/**
 * Spring Session's Redis repository, extended where it falls short: it finds sessions by principal
 * without keyspace events, returns only live ones, and saves nothing but activity, so a slow
 * request cannot bring an ended session back.
 */
@Component
public class TenantSessionRepository implements FindByIndexNameSessionRepository<MapSession> {
  /** The attribute that holds the {@link StoredSession}. It exists only in memory. */
  public static final String STORED = "stored";

  /** The only attribute of a session that the limit has evicted. */
  public static final String REPLACED = "replaced";

  private static final String PARENT = "parent";
  private static final long TOUCH_INTERVAL_MILLIS = 100;

  private final SessionRepository<? extends Session> stock;
  private final MonitoredRedis redis;
  private final SessionStore store;
  private final RedisNodes nodes;
  private final RoutingPublisher publisher;
  private final Revocation revocation;
  private final Clock clock;
  private final CookieUses cookieUses;

  TenantSessionRepository(
      RedisConnectionFactory connections,
      MonitoredRedis redis,
      SessionStore store,
      RedisNodes nodes,
      RoutingPublisher publisher,
      Revocation revocation,
      Clock clock,
      CookieUses cookieUses) {
    RedisTemplate<String, Object> strings = new RedisTemplate<>();
    strings.setConnectionFactory(connections);
    strings.setDefaultSerializer(RedisSerializer.string());
    strings.afterPropertiesSet();
    RedisSessionRepository repository = new RedisSessionRepository(strings);
    repository.setRedisKeyNamespace(RedisKeys.NAMESPACE);
    repository.setRedisSessionMapper(TenantSessionRepository::map);
    this.stock = repository;
    this.redis = redis;
    this.store = store;
    this.nodes = nodes;
    this.publisher = publisher;
    this.revocation = revocation;
    this.clock = clock;
    this.cookieUses = cookieUses;
  }

  public Optional<StoredSession> live(SessionId id) {
    return Optional.ofNullable(findById(id.toString()))
        .map(session -> session.getAttribute(STORED));
  }

  /** Records activity for a user who is active in a single sign-on client. */
  public void keepAlive(StoredSession session) {
    store.touch(session);
  }

  @Override
  public MapSession createSession() {
    throw new IllegalStateException("Only admission creates sessions");
  }

  @Override
  public @Nullable MapSession findById(String id) {
    Session found =
        nodes
            .<Session>readIfTrusted(
                RedisKeys.session(SessionId.of(id)),
                () -> redis.watch(() -> Optional.ofNullable(stock.findById(id))))
            .orElse(null);
    if (found == null) {
      return null;
    }
    MapSession session = new MapSession(found);
    StoredSession stored = session.getAttribute(STORED);
    if (stored == null) {
      return session.getAttribute(REPLACED) == null ? null : session;
    }
    if (!stored.isLive(publisher.tenant(stored.id().tenant()).orElse(null), clock.millis())
        || !store.isIndexed(stored)) {
      return null;
    }
    SessionId parent = stored.identity().parent();
    if (parent != null) {
      StoredSession own = live(parent).orElse(null);
      if (own == null) {
        return null;
      }
      session.setAttribute(PARENT, own);
    }
    return session;
  }

  /** Spring Session calls this only for a session that came by its cookie. */
  @Override
  public void save(MapSession session) {
    try {
      for (String attribute : List.of(STORED, PARENT)) {
        StoredSession stored = session.getAttribute(attribute);
        long now = clock.millis();
        if (stored != null && now - stored.lastSeenAt() >= TOUCH_INTERVAL_MILLIS) {
          session.setAttribute(attribute, stored.seenAt(now));
          store.touch(stored);
        }
      }
      if (session.getAttribute(STORED) instanceof StoredSession own
          && own.identity().method() == SignInMethod.REMEMBER_ME) {
        publisher.tenant(own.id().tenant()).ifPresent(tenant -> cookieUses.note(own.id(), tenant));
      }
    } catch (DataAccessException e) {
      // The request has been served, and the next one records the activity.
    }
  }

  @Override
  public void deleteById(String id) {
    revocation.endSession(SessionId.of(id));
  }

  @Override
  public Map<String, MapSession> findByIndexNameAndIndexValue(String index, String value) {
    Map<String, MapSession> found = new LinkedHashMap<>();
    if (index.equals(PRINCIPAL_NAME_INDEX_NAME)) {
      PrincipalName principal = PrincipalName.of(value);
      publisher
          .tenant(principal.tenant())
          .ifPresent(
              tenant ->
                  store
                      .list(
                          tenant,
                          principal.username(),
                          new PageRequest(2 * RememberMeTokenRepository.MAX_PER_USER, ""))
                      .items()
                      .forEach(stored -> found.put(stored.id().toString(), session(stored))));
    }
    return found;
  }

  /** Never null: the stock repository would delete what a newer release may be able to read. */
  private static MapSession map(String id, Map<String, Object> entries) {
    Map<String, String> hash = new HashMap<>();
    entries.forEach((field, value) -> hash.put(field, value.toString()));
    return StoredSession.read(SessionId.of(id), hash)
        .map(TenantSessionRepository::session)
        .orElseGet(
            () -> {
              MapSession ended = new MapSession(id);
              ended.setAttribute(REPLACED, hash.get(SessionFields.REPLACED));
              return ended;
            });
  }

  private static MapSession session(StoredSession stored) {
    MapSession session = new MapSession(stored.id().toString());
    session.setCreationTime(Instant.ofEpochMilli(stored.createdAt()));
    session.setLastAccessedTime(Instant.ofEpochMilli(stored.lastSeenAt()));
    session.setMaxInactiveInterval(Duration.ofMillis(stored.idleMillis()));
    session.setAttribute(PRINCIPAL_NAME_INDEX_NAME, stored.identity().principal().toString());
    session.setAttribute(STORED, stored);
    return session;
  }
}
