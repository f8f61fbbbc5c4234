package io.tenantgate.auth.session.admission;

import io.tenantgate.auth.session.ProviderSessionRepository;
import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.session.Identity;
import io.tenantgate.common.session.SecondFactor;
import io.tenantgate.common.session.SessionCookie;
import io.tenantgate.common.session.SignInMethod;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Options for a new session.
 *
 * @param authTime when the person last authenticated; absent means now
 * @param notAfter an end earlier than the tenant's policy would give, in epoch milliseconds
 */
public record SessionOptions(
    SignInMethod method,
    SessionCookie cookie,
    boolean remember,
    @Nullable Instant authTime,
    long notAfter,
    Identity.@Nullable Actor actor,
    @Nullable SecondFactor secondFactor,
    ProviderSessionRepository.@Nullable ProviderLogin upstream) {
  public static SessionOptions of(SignInMethod method, TenantId tenant) {
    return of(method, tenant, false, null, null);
  }

  public static SessionOptions of(
      SignInMethod method,
      TenantId tenant,
      boolean remember,
      @Nullable SecondFactor secondFactor,
      ProviderSessionRepository.@Nullable ProviderLogin upstream) {
    Instant authTime = upstream == null ? null : Instant.ofEpochSecond(upstream.authTime());
    return new SessionOptions(
        method,
        SessionCookie.fresh(tenant),
        remember,
        authTime,
        Long.MAX_VALUE,
        null,
        secondFactor,
        upstream);
  }

  /** Only a person's own browsers count against their limit. */
  boolean counts() {
    return method.usesCookie() && actor == null;
  }
}
