package io.tenantgate.gateway.exchange;

import io.tenantgate.common.name.TenantId;
import java.net.InetAddress;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;

/**
 * Where a request came from and what it was addressed to, as far as that can be trusted.
 *
 * @param peer the other end of the connection
 * @param origin what the client asked for if that is one of our host names, else the public origin
 * @param plainBehindProxy a trusted proxy says that the client used http, though we are https
 * @param foreignOrigin the calling page's origin unless it is ours or the operator's; "null" if
 *     hidden
 * @param trustedOrigin the calling page's origin if it is another one of the operator's
 */
public record RequestSource(
    String requestId,
    InetAddress peer,
    InetAddress client,
    Address origin,
    boolean plainBehindProxy,
    @Nullable TenantId hostTenant,
    @Nullable String foreignOrigin,
    @Nullable String trustedOrigin,
    @Nullable String hsts) {

  /** A scheme and an authority. */
  public record Address(String scheme, String authority) {
    public String port() {
      int colon = authority.lastIndexOf(':');
      return colon > authority.lastIndexOf(']')
          ? authority.substring(colon + 1)
          : scheme.equals("https") ? "443" : "80";
    }

    /** In lower case, without the port or a final dot. */
    public String host() {
      int colon = authority.lastIndexOf(':');
      String host = colon > authority.lastIndexOf(']') ? authority.substring(0, colon) : authority;
      return StringUtils.trimTrailingCharacter(host, '.').toLowerCase(Locale.ROOT);
    }

    @Override
    public String toString() {
      return scheme + "://" + authority;
    }
  }
}
