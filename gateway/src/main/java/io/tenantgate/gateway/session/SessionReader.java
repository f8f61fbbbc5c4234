package io.tenantgate.gateway.session;

import io.tenantgate.common.problem.ErrorCode;
import io.tenantgate.common.problem.Refusal;
import io.tenantgate.common.session.SessionId;
import io.tenantgate.common.session.StoredSession;
import io.tenantgate.common.store.Lua;
import io.tenantgate.common.store.RedisKeys;
import java.util.List;
import java.util.Map;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.data.redis.core.ReactiveStringRedisTemplate;
import org.springframework.data.redis.core.script.RedisScript;
import org.springframework.stereotype.Component;
import reactor.core.publisher.Mono;

/** Reads a session's hash from Redis. */
@Component
final class SessionReader {
  private static final RedisScript<?> LOAD = RedisScript.of(Lua.source("load"), List.class);
  private static final String INDEXED = "indexed";

  private final ReactiveStringRedisTemplate redis;

  /** The only Redis masters that sessions are read from. */
  private volatile String nodes = "";

  SessionReader(ReactiveStringRedisTemplate redis) {
    this.redis = redis;
  }

  void trust(String masters) {
    nodes = masters;
  }

  /**
   * The hash is empty for a session that its tenant's index lacks, as after an eviction. Revocation
   * finds a user's sessions by that index, so it may have missed this one.
   */
  Mono<Map<String, String>> read(SessionId id, long epoch) {
    String session = RedisKeys.session(id);
    String index = RedisKeys.principals(id.tenant(), epoch);
    return load(id, List.of(session, index))
        .onErrorResume(SessionReader::isSlotMoving, moving -> load(id, List.of(session)))
        .flatMap(hash -> hash.containsKey(INDEXED) ? Mono.just(hash) : ifIndexed(id, hash, index))
        .onErrorMap(failure -> Refusal.of(ErrorCode.STORE_UNAVAILABLE));
  }

  private Mono<Map<String, String>> load(SessionId id, List<String> keys) {
    return redis
        .execute(LOAD, keys, List.of(nodes, id.handle()))
        .flatMapIterable(part -> (List<?>) part)
        .map(String::valueOf)
        .buffer(2)
        .collectMap(field -> field.get(0), field -> field.get(1));
  }

  private Mono<Map<String, String>> ifIndexed(
      SessionId id, Map<String, String> hash, String index) {
    return StoredSession.read(id, hash)
        .flatMap(StoredSession::indexEntry)
        .map(
            entry ->
                redis.opsForZSet().score(index, entry).map(score -> hash).defaultIfEmpty(Map.of()))
        .orElseGet(() -> Mono.just(hash));
  }

  /** While a cluster moves a slot, it serves only commands whose keys are all in one place. */
  private static boolean isSlotMoving(Throwable failure) {
    return String.valueOf(NestedExceptionUtils.getMostSpecificCause(failure).getMessage())
        .startsWith("TRYAGAIN");
  }
}
