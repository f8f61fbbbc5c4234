package io.tenantgate.gateway.authentication;

import io.tenantgate.common.http.HeaderNames;
import io.tenantgate.common.http.OwnCookie;
import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.problem.ErrorCode;
import io.tenantgate.common.problem.Refusal;
import io.tenantgate.common.session.AccessToken;
import io.tenantgate.common.session.RememberCookie;
import io.tenantgate.common.session.SessionCookie;
import io.tenantgate.common.store.InternalApi;
import io.tenantgate.gateway.exchange.Call;
import io.tenantgate.gateway.session.CookieUses;
import io.tenantgate.gateway.session.SessionCache;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import reactor.core.publisher.Mono;

/** Finds the live session behind a request, and checks that all it says of its tenant agrees. */
@Component
public final class Identifier {
  private final SessionCache sessions;
  private final HeaderCredentials headerCredentials;
  private final ClientCertificates certificates;
  private final CredentialSessions credentials;
  private final AuthServers auth;
  private final CookieUses cookieUses;

  Identifier(
      SessionCache sessions,
      HeaderCredentials headerCredentials,
      ClientCertificates certificates,
      CredentialSessions credentials,
      AuthServers auth,
      CookieUses cookieUses) {
    this.sessions = sessions;
    this.headerCredentials = headerCredentials;
    this.certificates = certificates;
    this.credentials = credentials;
    this.auth = auth;
    this.cookieUses = cookieUses;
  }

  /**
   * Fails with a refusal where the request contradicts itself or its credential is wrong.
   *
   * @param mayRestore whether cookies that a restored session sets will reach the browser
   */
  public Mono<SessionCache.Lookup> identify(Call call, boolean mayRestore) {
    AccessToken token = headerCredentials.accessToken(call);
    if (token != null) {
      checkClaims(call, token.tenant());
      return sessions
          .find(token.id())
          .filter(found -> found.session() != null)
          .switchIfEmpty(Mono.error(() -> Refusal.of(ErrorCode.BAD_CREDENTIALS)));
    }
    InternalApi.Credential credential = headerCredentials.find(call);
    if (credential != null) {
      return byCredential(call, credential);
    }
    SessionCookie cookie = SessionCookie.in(call.cookies()).orElse(null);
    if (cookie == null) {
      return withoutSession(call, SessionCache.Lookup.NONE, mayRestore);
    }
    return sessions
        .find(cookie.id())
        .flatMap(
            found -> {
              if (found.session() == null) {
                // After an impersonation the page in the browser is still the target's, not the
                // actor's.
                return withoutSession(call, found, mayRestore && cookie.actor() == null);
              }
              cookieUses.note(found.session());
              call.trace().identified(cookie.tenant(), found.session().identity());
              if (!tenantCookieAgrees(call, cookie.tenant())) {
                throw Refusal.of(ErrorCode.TENANT_MISSING);
              }
              checkClaims(call, cookie.tenant());
              return Mono.just(found);
            });
  }

  /** The tenant that a visitor asks for. It is their word, and good only for public paths. */
  public @Nullable TenantId asked(Call call) {
    return Optional.ofNullable(call.source().hostTenant())
        .or(() -> call.cookies().last(OwnCookie.TENANT, TenantId::parse))
        .or(() -> TenantId.parse(call.header(HeaderNames.EXPECTED_TENANT)))
        .orElse(null);
  }

  private Mono<SessionCache.Lookup> withoutSession(
      Call call, SessionCache.Lookup ended, boolean mayRestore) {
    RememberCookie remembered = mayRestore ? RememberCookie.in(call.cookies()).orElse(null) : null;
    if (remembered != null) {
      // Before the token is spent. A missing tenant cookie is no obstacle: restoring sets it.
      var unused = tenantCookieAgrees(call, remembered.tenant());
      checkClaims(call, remembered.tenant());
      return auth.restore(call).flatMap(sessions::find).defaultIfEmpty(ended);
    }
    InternalApi.Credential certificate = certificates.find(call, asked(call));
    return certificate == null ? Mono.just(ended) : byCredential(call, certificate);
  }

  private Mono<SessionCache.Lookup> byCredential(Call call, InternalApi.Credential credential) {
    checkClaims(call, credential.tenant());
    return credentials.find(call, credential).map(SessionCache.Lookup::of);
  }

  /** Refuses if any tenant cookie differs; answers whether there was one. */
  private static boolean tenantCookieAgrees(Call call, TenantId tenant) {
    List<String> claimed = call.cookies().all(OwnCookie.TENANT);
    for (String value : claimed) {
      if (!value.equals(tenant.value())) {
        throw Refusal.of(ErrorCode.TENANT_MISMATCH);
      }
    }
    return !claimed.isEmpty();
  }

  private static void checkClaims(Call call, TenantId tenant) {
    TenantId hostTenant = call.source().hostTenant();
    if (hostTenant != null && !hostTenant.equals(tenant)) {
      throw Refusal.of(ErrorCode.TENANT_MISMATCH);
    }
    for (String expected : call.headers().getAll(HeaderNames.EXPECTED_TENANT)) {
      if (!expected.equals(tenant.value())) {
        throw Refusal.of(ErrorCode.TENANT_CHANGED);
      }
    }
  }
}
