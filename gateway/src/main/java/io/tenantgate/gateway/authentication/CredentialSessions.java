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
 * Trades a credential for a session once, and then finds that session again. So Basic costs one
 * password hash and not one a request, and revoking the session works as it does for a cookie.
 */
@Component
final class CredentialSessions {
  private record Entry(String proof, CompletableFuture<SessionId> session) {}

  /** The cache holds MACs under this, so that it keeps no password. */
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
    // A password found here has bypassed the guessing delays, so a guesser must never find one. It
    // serves only the address that proved it, and any other password from there takes its place.
    String slot =
        credential.method() == SignInMethod.BASIC
            ? name + "\n" + exchange.source().client().getHostAddress()
            : proof;
    Mono<CachedSession> attempt = Mono.defer(() -> attempt(exchange, credential, slot, proof));
    return attempt
        .switchIfEmpty(attempt)
        .switchIfEmpty(Mono.error(() -> Refusal.of(ErrorCode.BAD_CREDENTIALS)));
  }

  /** Empty if the session has ended, after which the credential must prove itself again. */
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
