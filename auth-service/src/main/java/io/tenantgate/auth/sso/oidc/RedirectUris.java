package io.tenantgate.auth.sso.oidc;

import io.tenantgate.common.http.Origin;
import java.net.URI;
import java.util.Optional;
import java.util.regex.Pattern;

/** Compares addresses with those that a client has registered. */
final class RedirectUris {
  private static final Pattern LOOPBACK_PORT =
      Pattern.compile(
          "^(http://localhost|https?://(?:127(?:\\.\\d{1,3}){3}|\\[::1]|\\[0:0:0:0:0:0:0:1])):\\d{1,5}(?=[/?]|\\z)");

  private RedirectUris() {}

  /** An exact match, except for a loopback port, which a native client cannot choose (RFC 8252). */
  static boolean matches(String registered, String asked) {
    return withoutLoopbackPort(registered).equals(withoutLoopbackPort(asked));
  }

  /** Empty for a native client's private-use scheme. */
  static Optional<Origin> origin(String registered) {
    URI uri = URI.create(registered);
    return Origin.parse(uri.getScheme() + "://" + uri.getRawAuthority());
  }

  private static String withoutLoopbackPort(String address) {
    return LOOPBACK_PORT.matcher(address).replaceFirst("$1");
  }
}
