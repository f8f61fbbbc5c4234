package io.tenantgate.auth.signin.filter;

import io.tenantgate.auth.foundation.settings.AuthSettings;
import io.tenantgate.auth.foundation.web.Visit;
import io.tenantgate.common.http.OwnCookie;
import io.tenantgate.common.problem.Answer;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.web.filter.OncePerRequestFilter;

/**
 * With {@code SameSite=Strict}, a browser that comes from another site sends no cookies. OIDC and
 * CAS depend on such navigations, so a page of ours repeats them, and that request has the cookies.
 */
final class StrictCookieFilter extends OncePerRequestFilter {
  private static final String REPEATED = "tg_repeated";
  private static final Pattern PROTOCOL_PAGES =
      Pattern.compile(
          "/auth/t/[^/]+/(oauth2/authorize|connect/logout|cas/log(in|out)|providers/[^/]+/(login|callback))");

  private final boolean strict;

  StrictCookieFilter(AuthSettings settings) {
    strict = settings.cookies().sameSite().equalsIgnoreCase("strict");
  }

  @Override
  protected void doFilterInternal(
      HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws ServletException, IOException {
    if (!strict || !mayLackCookies(request)) {
      chain.doFilter(request, response);
      return;
    }
    String query = request.getQueryString() == null ? "" : request.getQueryString() + "&";
    response.setHeader(
        "Refresh", "0; url=" + request.getRequestURI() + "?" + query + REPEATED + "=1");
    response.setContentType("text/html");
  }

  private static boolean mayLackCookies(HttpServletRequest request) {
    return request.getMethod().equals("GET")
        && PROTOCOL_PAGES.matcher(request.getRequestURI()).matches()
        && Answer.isNavigation("GET", request::getHeader)
        && request.getParameter(REPEATED) == null
        && Stream.of(OwnCookie.SESSION, OwnCookie.TENANT, OwnCookie.PROVIDER)
            .allMatch(cookie -> Visit.of(request).cookies().all(cookie).isEmpty());
  }
}
