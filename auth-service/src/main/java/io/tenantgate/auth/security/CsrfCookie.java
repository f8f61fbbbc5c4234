package io.tenantgate.auth.security;

import io.tenantgate.auth.web.Visit;
import io.tenantgate.common.format.Secrets;
import io.tenantgate.common.http.CookiePolicy;
import io.tenantgate.common.http.HeaderNames;
import io.tenantgate.common.http.OwnCookie;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.security.web.csrf.CsrfToken;
import org.springframework.security.web.csrf.CsrfTokenRepository;
import org.springframework.security.web.csrf.DefaultCsrfToken;

/**
 * Keeps the CSRF token in its cookie alone, so a visitor stores nothing. The token outlives sign-in
 * and sign-out, since a script would not learn of a new one; the gateway's origin check covers a
 * cookie that a sibling domain has planted.
 */
final class CsrfCookie implements CsrfTokenRepository {
  /** Wide enough for a token that an application has set under the same name. */
  private static final Pattern USABLE = Pattern.compile("[\\w.=+/-]{16,512}");

  private final CookiePolicy cookies;

  CsrfCookie(CookiePolicy cookies) {
    this.cookies = cookies;
  }

  /** Calls that no cookie can authorise, which include every POST of OIDC and CAS. */
  static boolean isExempt(HttpServletRequest request) {
    Visit visit = Visit.of(request);
    boolean cookieless = visit.sessionCookie().isEmpty() && visit.rememberCookie().isEmpty();
    return request.getRequestURI().startsWith("/internal/")
        || request.getRequestURI().startsWith("/auth/t/")
        || BearerFilter.token(request) != null
        || (cookieless && request.getRequestURI().startsWith(BearerFilter.ADMIN_API));
  }

  @Override
  public CsrfToken generateToken(HttpServletRequest request) {
    return token(Secrets.random128());
  }

  @Override
  public void saveToken(
      @Nullable CsrfToken token, HttpServletRequest request, HttpServletResponse response) {
    if (token != null) {
      response.addHeader(
          "Set-Cookie", cookies.set(OwnCookie.CSRF, token.getToken(), CookiePolicy.LONGEST));
    }
  }

  @Override
  public @Nullable CsrfToken loadToken(HttpServletRequest request) {
    return Visit.of(request)
        .cookies()
        .last(OwnCookie.CSRF, value -> Optional.of(value).filter(USABLE.asMatchPredicate()))
        .map(CsrfCookie::token)
        .orElse(null);
  }

  private static CsrfToken token(String value) {
    return new DefaultCsrfToken(HeaderNames.CSRF, "_csrf", value);
  }
}
