package io.tenantgate.auth.session.rememberme;

import io.tenantgate.common.format.Secrets;
import io.tenantgate.common.session.RememberCookie;
import io.tenantgate.common.session.SecondFactor;
import io.tenantgate.common.session.SessionCookie;
import io.tenantgate.common.session.SignInMethod;
import io.tenantgate.common.tenant.PublishedTenant;
import io.tenantgate.common.tenant.SignInPolicy;
import org.jspecify.annotations.Nullable;
import org.springframework.data.relational.core.mapping.Table;

/**
 * A remembered device, tied to its latest session. Tokens are stored only as hashes.
 *
 * @param salt random for each rotation. The current token is derived from it and the previous
 *     token, and the session's secret from the current token, so parallel requests all get the same
 *     cookies though none is stored.
 */
@Table("remember_me")
public record Device(
    String series,
    String userId,
    long epoch,
    String tokenHash,
    @Nullable String previousHash,
    String salt,
    String sessionHandle,
    String ip,
    String userAgent,
    long createdAt,
    long rotatedAt,
    long expiresAt,
    @Nullable SecondFactor secondFactor) {

  public boolean isCurrent(RememberCookie cookie) {
    return Secrets.matches(Secrets.digest(cookie.token()), tokenHash);
  }

  public boolean isPrevious(RememberCookie cookie) {
    return Secrets.matches(Secrets.digest(cookie.token()), previousHash);
  }

  /** When it ends under the tenant's present policy; zero if that no longer accepts it. */
  public long endsAt(PublishedTenant tenant) {
    SignInPolicy policy = tenant.document().signIn();
    return epoch != tenant.epoch()
            || !SignInMethod.REMEMBER_ME.isAllowedBy(policy)
            || (secondFactor == null && SignInMethod.REMEMBER_ME.needsSecondFactorUnder(policy))
        ? 0
        : Math.min(expiresAt, createdAt + tenant.document().sessions().rememberMe().millis());
  }

  public static RememberCookie successor(RememberCookie cookie, String salt) {
    return new RememberCookie(
        cookie.tenant(), cookie.series(), Secrets.mac(cookie.token(), "token " + salt));
  }

  public static SessionCookie sessionOf(RememberCookie cookie, String salt) {
    return new SessionCookie(cookie.tenant(), Secrets.mac(cookie.token(), "session " + salt), null);
  }
}
