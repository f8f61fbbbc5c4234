package io.tenantgate.auth.session;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.tenantgate.auth.foundation.store.Batches;
import io.tenantgate.auth.foundation.store.Script;
import io.tenantgate.auth.foundation.web.Page;
import io.tenantgate.auth.foundation.web.PageRequest;
import io.tenantgate.common.format.StoredJson;
import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.name.Username;
import io.tenantgate.common.problem.ErrorCode;
import io.tenantgate.common.problem.Refusal;
import io.tenantgate.common.session.Identity;
import io.tenantgate.common.session.SessionId;
import io.tenantgate.common.session.StoredSession;
import io.tenantgate.common.store.RedisKeys;
import io.tenantgate.common.store.Touch;
import io.tenantgate.common.tenant.PublishedTenant;
import io.tenantgate.common.tenant.SessionPolicy;
import java.time.Clock;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.ClassPathResource;
import org.springframework.data.domain.Range;
import org.springframework.data.redis.connection.Limit;
import org.springframework.data.redis.core.StringRedisTemplate;
import org.springframework.data.redis.core.script.RedisScript;
import org.springframework.stereotype.Component;
import tools.jackson.databind.JsonNode;

/** Atomic operations on sessions and their indexes. Each handles a bounded number of them. */
@Component
public class SessionStore {
  private static final int BATCH = 500;
  private static final Script ADMIT = new Script("admit");
  private static final Script LIST = new Script("list");
  private static final Script PRUNE = new Script("prune");
  private static final Script SIGNED_IN = new Script("signed-in");
  private static final Script REWRITE = new Script("rewrite");
  private static final Script END = new Script("end");

  private static final RedisScript<Long> TOUCH =
      RedisScript.of(new ClassPathResource(Touch.SCRIPT), Long.class);

  /** A range of the principal index, in the notation of {@code ZRANGEBYLEX}. */
  private record Entries(String from, String to) {
    static Entries of(@Nullable Username user) {
      return user == null
          ? new Entries("-", "+")
          : new Entries("[" + user + "\t", "(" + user + "\n");
    }
  }

  private final StringRedisTemplate redis;
  private final Clock clock;

  SessionStore(StringRedisTemplate redis, Clock clock) {
    this.redis = redis;
    this.clock = clock;
  }

  /**
   * Stores and indexes a session under the limit, in one step.
   *
   * @param limit absent for a session that does not count
   * @return the sessions evicted to make room
   */
  public List<SessionId> admit(StoredSession session, @Nullable SessionPolicy limit) {
    Identity identity = session.identity();
    // An access token is found through its row, and is in no list.
    int uncounted = identity.bearer() == null ? 0 : -1;
    List<String> answer =
        ADMIT.run(
            redis,
            keys(identity.tenant(), identity.epoch()),
            identity.user(),
            session.id().handle(),
            session.createdAt(),
            session.idleMillis() / 1000,
            session.notAfter(),
            StoredJson.write(identity),
            limit == null ? uncounted : limit.maxPerUser(),
            limit != null && limit.onLimit() == SessionPolicy.OnLimit.REFUSE);
    if (answer.equals(List.of("refused"))) {
      throw Refusal.of(ErrorCode.SESSION_LIMIT);
    }
    return answer.stream().map(handle -> new SessionId(identity.tenant(), handle)).toList();
  }

  /** Returns the session even if it is not live. */
  public Optional<StoredSession> read(SessionId id) {
    return StoredSession.read(
        id, redis.<String, String>opsForHash().entries(RedisKeys.session(id)));
  }

  /** In order of username, which activity does not change, so paging neither skips nor repeats. */
  public Page<StoredSession> list(
      PublishedTenant tenant, @Nullable Username user, PageRequest page) {
    prune(tenant.id(), tenant.epoch(), clock.millis());
    Entries range = Entries.of(user);
    boolean resumes =
        !page.after().isEmpty() && (user == null || page.after().startsWith(user + "\t"));
    List<String> answer =
        LIST.run(
            redis,
            keys(tenant.id(), tenant.epoch()),
            range.from,
            range.to,
            resumes ? "(" + page.after() : range.from,
            page.fetch());
    Page<String> rows =
        page.page(
            answer.subList(1, answer.size()),
            Long.parseLong(answer.get(0)),
            row -> row.substring(0, row.indexOf('\n')));
    return new Page<>(
        rows.items().stream().flatMap(row -> parse(tenant.id(), row).stream()).toList(),
        rows.total(),
        rows.next());
  }

  public long count(PublishedTenant tenant) {
    Long count =
        redis
            .opsForZSet()
            .count(
                RedisKeys.expiries(tenant.id(), tenant.epoch()),
                clock.millis() + 1.0,
                Double.MAX_VALUE);
    return requireNonNullElse(count, 0L);
  }

  /** How many different people have a session. */
  public long countPeople(PublishedTenant tenant) {
    prune(tenant.id(), tenant.epoch(), clock.millis());
    return Batches.<String>stream(
            after ->
                entries(tenant, Range.rightUnbounded(Range.Bound.exclusive(after + "\n"))).stream()
                    .map(entry -> entry.substring(0, entry.indexOf('\t')))
                    .distinct()
                    .toList(),
            username -> username)
        .count();
  }

  /** Those of the users who have any session. */
  List<Username> signedIn(PublishedTenant tenant, List<Username> users) {
    return SIGNED_IN.run(redis, keys(tenant.id(), tenant.epoch()), users).stream()
        .map(Username::new)
        .toList();
  }

  /** Changes a session's identity. Never recreates a session that has ended. */
  void rewrite(SessionId id, Identity identity) {
    REWRITE.run(redis, List.of(RedisKeys.session(id)), StoredJson.write(identity));
  }

  void touch(StoredSession session) {
    Touch touch = Touch.of(session, clock.millis());
    redis.execute(TOUCH, touch.keys(), touch.arguments().toArray());
  }

  /** The handles of all of a user's sessions. */
  List<String> handles(PublishedTenant tenant, Username user) {
    String prefix = RedisKeys.indexEntry(user, "");
    return Batches.<String>stream(
            after -> entries(tenant, Range.open(after.isEmpty() ? prefix : after, user + "\n")),
            entry -> entry)
        .map(entry -> entry.substring(prefix.length()))
        .toList();
  }

  /** Deletes the sessions of an epoch that has ended. */
  void clear(TenantId tenant, long epoch) {
    int ended;
    do {
      ended = Integer.parseInt(END.run(redis, keys(tenant, epoch), BATCH).get(0));
    } while (ended == BATCH);
  }

  private List<String> entries(PublishedTenant tenant, Range<String> range) {
    return List.copyOf(
        requireNonNull(
            redis
                .opsForZSet()
                .rangeByLex(
                    RedisKeys.principals(tenant.id(), tenant.epoch()),
                    range,
                    Limit.limit().count(Batches.SIZE))));
  }

  private void prune(TenantId tenant, long epoch, long now) {
    int pruned;
    do {
      pruned = Integer.parseInt(PRUNE.run(redis, keys(tenant, epoch), now, BATCH).get(0));
    } while (pruned == BATCH);
  }

  /** A row of {@code list.lua}: the index entry, a line feed, and the hash as JSON. */
  private static Optional<StoredSession> parse(TenantId tenant, String row) {
    int split = row.indexOf('\n');
    Map<String, String> hash = new HashMap<>();
    StoredJson.read(row.substring(split + 1), JsonNode.class)
        .properties()
        .forEach(field -> hash.put(field.getKey(), field.getValue().asString()));
    return StoredSession.read(
        new SessionId(tenant, row.substring(row.indexOf('\t') + 1, split)), hash);
  }

  /** The third is the prefix of the tenant's session keys, which shares the others' hash slot. */
  private static List<String> keys(TenantId tenant, long epoch) {
    return List.of(
        RedisKeys.principals(tenant, epoch),
        RedisKeys.expiries(tenant, epoch),
        RedisKeys.sessionPrefix(tenant));
  }
}
