package io.tenantgate.gateway.authentication;

import com.github.benmanes.caffeine.cache.Caffeine;
import io.tenantgate.common.format.Secrets;
import io.tenantgate.common.problem.ErrorCode;
import io.tenantgate.common.problem.Refusal;
import io.tenantgate.common.session.SessionId;
import io.tenantgate.common.session.SignInMethod;
import io.tenantgate.common.store.InternalApi;
import io.tenantgate.gateway.exchange.Exchange;
import io.tenantgate.gateway.session.CachedSession;
import io.tenantgate.gateway.session.SessionCache;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentMap;
import org.springframework.stereotype.Component;
import reactor.core.publisher.Mono;

/**
 * Exchanges a credential for a session once, and then reuses that session. So Basic costs one
 * password hash instead of one per request, and revocation works as it does for a cookie.
 */
@Component
final class CredentialSessions {
  private record Entry(String proof, CompletableFuture<SessionId> session) {}

  /** The key for the cache's MACs, so that the cache holds no password. */
  private final String key = Secrets.random256();

  private final ConcurrentMap<String, Entry> exchanged =
      Caffeine.newBuilder()
          .maximumSize(50_000)
          .expireAfterAccess(Duration.ofHours(1))
          .<String, Entry>build()
          .asMap();
  private final AuthServers auth;
  private final SessionCache sessions;

  CredentialSessions(AuthServers auth, SessionCache sessions) {
    this.auth = auth;
    this.sessions = sessions;
  }

  Mono<CachedSession> find(Exchange exchange, InternalApi.Credential credential) {
    String name = credential.method() + "\n" + credential.tenant() + "\n" + credential.username();
    String proof = Secrets.mac(key, name + "\n" + credential.secret());
    // A cache hit bypasses sign-in throttling, so the cache must be useless for guessing. An entry
    // serves only the IP address that sent it, and any other password from there replaces it.
    String slot =
        credential.method() == SignInMethod.BASIC
            ? name + "\n" + exchange.source().client().getHostAddress()
            : proof;
    Mono<CachedSession> attempt = Mono.defer(() -> attempt(exchange, credential, slot, proof));
    return attempt
        .switchIfEmpty(attempt)
        .switchIfEmpty(Mono.error(() -> Refusal.of(ErrorCode.BAD_CREDENTIALS)));
  }

  /** Empty if the session has ended, after which the credential must be verified again. */
  private Mono<CachedSession> attempt(
      Exchange exchange, InternalApi.Credential credential, String slot, String proof) {
    Entry mine = new Entry(proof, new CompletableFuture<>());
    Entry used =
        exchanged.merge(slot, mine, (known, fresh) -> known.proof.equals(proof) ? known : fresh);
    // Parallel requests wait for the first one's exchange. If that fails, they try their own.
    Mono<SessionId> id =
        used.equals(mine)
            ? auth.exchange(exchange, credential)
                .doOnNext(mine.session::complete)
                .doOnError(failure -> exchanged.remove(slot, mine))
                .doFinally(signal -> mine.session.complete(null))
            : Mono.fromFuture(used.session, true);
    return id.flatMap(sessions::find)
        .<CachedSession>mapNotNull(SessionCache.Lookup::session)
        .switchIfEmpty(Mono.fromRunnable(() -> exchanged.remove(slot, used)));
  }
}
