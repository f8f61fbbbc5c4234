package io.tenantgate.auth.foundation.web;

import static java.util.Objects.requireNonNullElse;

import io.tenantgate.common.access.AccessRequest;
import io.tenantgate.common.http.CookiePolicy;
import io.tenantgate.common.http.HeaderNames;
import io.tenantgate.common.http.Network;
import io.tenantgate.common.http.Origin;
import io.tenantgate.common.http.OwnCookie;
import io.tenantgate.common.http.RequestCookies;
import io.tenantgate.common.name.PlainText;
import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.problem.Language;
import io.tenantgate.common.session.RememberCookie;
import io.tenantgate.common.session.SessionCookie;
import jakarta.servlet.http.HttpServletRequest;
import java.net.InetAddress;
import java.util.Collections;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a request before anyone is identified.
 *
 * @param hostTenant the tenant whose own host name the request came to
 * @param hostOrigin that host name's origin
 * @param foreignOrigin the calling page's origin, when it is not our own. A link or a redirect from
 *     elsewhere has none: that page can neither read the response nor choose a body.
 */
public record Visit(
    String requestId,
    InetAddress client,
    String userAgent,
    RequestCookies cookies,
    Language language,
    @Nullable TenantId hostTenant,
    @Nullable Origin hostOrigin,
    @Nullable String foreignOrigin) {

  private static final String ATTRIBUTE = Visit.class.getName();
  private static final int MAX_USER_AGENT = 256;

  public static Visit of(HttpServletRequest request) {
    return (Visit) request.getAttribute(ATTRIBUTE);
  }

  /** False on the management port, which no gateway calls. */
  public static boolean isPresent(HttpServletRequest request) {
    return request.getAttribute(ATTRIBUTE) != null;
  }

  static Visit begin(HttpServletRequest request, CookiePolicy policy) {
    RequestCookies cookies = policy.read(Collections.list(request.getHeaders("Cookie")));
    Visit visit =
        new Visit(
            PlainText.clip(header(request, HeaderNames.REQUEST_ID), 128),
            Network.address(header(request, HeaderNames.INTERNAL_CLIENT))
                .orElse(InetAddress.getLoopbackAddress()),
            PlainText.clip(header(request, "User-Agent"), MAX_USER_AGENT),
            cookies,
            Language.choose(
                cookies.last(OwnCookie.LANGUAGE, Optional::of).orElse(null),
                request.getHeader("Accept-Language")),
            TenantId.parse(request.getHeader(HeaderNames.INTERNAL_HOST_TENANT)).orElse(null),
            Origin.parse(request.getHeader(HeaderNames.INTERNAL_HOST_ORIGIN)).orElse(null),
            foreignOrigin(request));
    request.setAttribute(ATTRIBUTE, visit);
    return visit;
  }

  /** Applies a switch of language to the rest of this request. */
  void switchTo(Language chosen, HttpServletRequest request) {
    request.setAttribute(
        ATTRIBUTE,
        new Visit(
            requestId, client, userAgent, cookies, chosen, hostTenant, hostOrigin, foreignOrigin));
  }

  public String ip() {
    return client.getHostAddress();
  }

  public Optional<SessionCookie> sessionCookie() {
    return SessionCookie.in(cookies);
  }

  public Optional<RememberCookie> rememberCookie() {
    return RememberCookie.in(cookies);
  }

  /** The tenant that this browser last signed in to. */
  public Optional<TenantId> lastTenant() {
    return cookies.last(OwnCookie.TENANT, TenantId::parse);
  }

  private static @Nullable String foreignOrigin(HttpServletRequest request) {
    boolean link =
        AccessRequest.isSafe(request.getMethod())
            && request.getHeader("Origin") == null
            && requireNonNullElse(request.getHeader("Sec-Fetch-Mode"), "navigate")
                .equals("navigate");
    return link ? null : request.getHeader(HeaderNames.INTERNAL_FOREIGN_ORIGIN);
  }

  private static String header(HttpServletRequest request, String name) {
    return requireNonNullElse(request.getHeader(name), "");
  }
}
