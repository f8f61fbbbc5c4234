package io.tenantgate.common.http;

import io.tenantgate.common.name.TenantId;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A path of a tenant's issuer that scripts on other origins call. Cookies are ignored there. */
public record IssuerPath(TenantId tenant, Kind kind) {
  /** What is served there. */
  public enum Kind {
    /** Discovery and the keys, which are public. */
    DOCUMENT,
    TOKENS,
    USERINFO
  }

  private static final Pattern FORM = Pattern.compile("/auth/t/([^/]+)/(.+)");
  private static final Map<String, Kind> KINDS =
      Map.of(
          ".well-known/openid-configuration", Kind.DOCUMENT,
          "oauth2/jwks", Kind.DOCUMENT,
          "oauth2/token", Kind.TOKENS,
          "oauth2/revoke", Kind.TOKENS,
          "userinfo", Kind.USERINFO);

  public static Optional<IssuerPath> parse(String path) {
    Matcher match = FORM.matcher(path);
    Kind kind = match.matches() ? KINDS.get(match.group(2)) : null;
    return kind == null
        ? Optional.empty()
        : TenantId.parse(match.group(1)).map(tenant -> new IssuerPath(tenant, kind));
  }
}
