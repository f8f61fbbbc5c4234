package io.tenantgate.auth.signin.filter;

import io.tenantgate.auth.foundation.web.Visit;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import org.springframework.session.web.http.HttpSessionIdResolver;

/** Tells Spring Session which session a request names. Admission and sign-out write the cookie. */
final class SessionCookieIds implements HttpSessionIdResolver {
  @Override
  public List<String> resolveSessionIds(HttpServletRequest request) {
    return Visit.of(request).sessionCookie().map(cookie -> cookie.id().toString()).stream()
        .toList();
  }

  @Override
  public void setSessionId(HttpServletRequest request, HttpServletResponse response, String id) {
    // The id is a hash of the cookie, so the cookie cannot be made from it.
  }

  @Override
  public void expireSession(HttpServletRequest request, HttpServletResponse response) {
    // A late response must not clear the cookie of a session that has begun since.
  }
}
