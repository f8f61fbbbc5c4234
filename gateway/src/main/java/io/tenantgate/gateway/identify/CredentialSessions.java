package io.tenantgate.gateway.identify;

import static java.util.Objects.requireNonNullElse;

import com.github.benmanes.caffeine.cache.AsyncCache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.tenantgate.common.format.Secrets;
import io.tenantgate.common.problem.ErrorCode;
import io.tenantgate.common.problem.Refusal;
import io.tenantgate.common.session.SessionId;
import io.tenantgate.common.store.InternalApi;
import io.tenantgate.gateway.call.Call;
import io.tenantgate.gateway.session.HeldSession;
import io.tenantgate.gateway.session.SessionCache;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.springframework.stereotype.Component;
import reactor.core.publisher.Mono;

/**
 * Trades a credential for a session once, and then finds that session again. So Basic costs one
 * password hash and not one a request, and revoking the session works as it does for a cookie.
 */
@Component
final class CredentialSessions {
  /** The cache's keys are MACs under this, so that it keeps no password. */
  private final String key = Secrets.random256();

  private final AsyncCache<String, SessionId> exchanged =
      Caffeine.newBuilder().maximumSize(50_000).expireAfterAccess(Duration.ofHours(1)).buildAsync();
  private final AuthServers auth;
  private final SessionCache sessions;

  CredentialSessions(AuthServers auth, SessionCache sessions) {
    this.auth = auth;
    this.sessions = sessions;
  }

  Mono<HeldSession> find(Call call, InternalApi.Credential credential) {
    String fingerprint =
        Secrets.mac(
            key,
            credential.method()
                + "\n"
                + credential.tenant()
                + "\n"
                + credential.username()
                + "\n"
                + credential.secret());
    Mono<HeldSession> attempt = Mono.defer(() -> attempt(call, credential, fingerprint));
    return attempt
        .switchIfEmpty(attempt)
        .switchIfEmpty(Mono.error(() -> Refusal.of(ErrorCode.BAD_CREDENTIALS)));
  }

  /** Empty if the session has ended, after which the credential must prove itself again. */
  private Mono<HeldSession> attempt(
      Call call, InternalApi.Credential credential, String fingerprint) {
    // Parallel requests wait for the first one's exchange. If that fails, they try their own.
    CompletableFuture<SessionId> mine = new CompletableFuture<>();
    CompletableFuture<SessionId> known = exchanged.asMap().putIfAbsent(fingerprint, mine);
    CompletableFuture<SessionId> used = requireNonNullElse(known, mine);
    Mono<SessionId> id =
        known != null
            ? Mono.fromFuture(known, true)
            : auth.exchange(call, credential)
                .doOnNext(mine::complete)
                .doFinally(signal -> mine.complete(null));
    return id.flatMap(sessions::find)
        .<HeldSession>mapNotNull(SessionCache.Lookup::session)
        .switchIfEmpty(Mono.fromRunnable(() -> exchanged.asMap().remove(fingerprint, used)));
  }
}
