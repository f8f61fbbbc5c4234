package io.tenantgate.common.session;

import io.tenantgate.common.format.Secrets;
import io.tenantgate.common.name.TenantId;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An OAuth access token: {@code tga_tenant.secret}. It names a session of its own, so a gateway
 * checks it as it does a cookie, and revoking it works alike.
 */
public record AccessToken(TenantId tenant, String secret) {
  /** Distinguishes a token of ours from an application's own. */
  public static final String PREFIX = "tga_";

  private static final Pattern FORM =
      Pattern.compile(PREFIX + "([^.]+)\\.(" + Secrets.LONG_FORM + ")");

  public static Optional<AccessToken> parse(String value) {
    Matcher match = FORM.matcher(value);
    return match.matches()
        ? TenantId.parse(match.group(1)).map(tenant -> new AccessToken(tenant, match.group(2)))
        : Optional.empty();
  }

  /**
   * Derived from the hash of the whole token. No cookie's secret has that form, so no cookie can
   * name this session.
   */
  public static SessionId sessionOf(TenantId tenant, String digest) {
    return new SessionId(tenant, digest.substring(0, 22));
  }

  public SessionId id() {
    return sessionOf(tenant, Secrets.digest(value()));
  }

  public String value() {
    return PREFIX + tenant + "." + secret;
  }

  @Override
  public String toString() {
    return "AccessToken[" + tenant + "]";
  }
}
