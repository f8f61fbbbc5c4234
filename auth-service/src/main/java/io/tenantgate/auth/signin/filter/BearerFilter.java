package io.tenantgate.auth.signin.filter;

import io.tenantgate.auth.foundation.authorization.Caller;
import io.tenantgate.auth.foundation.web.Visit;
import io.tenantgate.common.problem.ErrorCode;
import io.tenantgate.common.problem.Refusal;
import io.tenantgate.common.session.ApiKey;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextImpl;
import org.springframework.util.StringUtils;
import org.springframework.web.filter.OncePerRequestFilter;

/** Identifies a caller by bearer token alone: a wrong token never falls back to the cookies. */
final class BearerFilter extends OncePerRequestFilter {
  static final String ADMIN_API = "/auth/api/admin/";

  private final BearerTokens tokens;

  BearerFilter(BearerTokens tokens) {
    this.tokens = tokens;
  }

  /** Elsewhere a bearer token belongs to the application; a front end may send it everywhere. */
  static @Nullable String token(HttpServletRequest request) {
    String header = request.getHeader("Authorization");
    if (header == null || !StringUtils.startsWithIgnoreCase(header, "Bearer ")) {
      return null;
    }
    String token = header.substring("Bearer ".length()).strip();
    String path = request.getRequestURI();
    return path.startsWith(ADMIN_API)
            || (path.equals("/auth/api/me") && token.startsWith(ApiKey.PREFIX))
        ? token
        : null;
  }

  @Override
  protected void doFilterInternal(
      HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws ServletException, IOException {
    String token = token(request);
    if (token != null) {
      Caller caller =
          tokens
              .identify(token, Visit.of(request))
              .orElseThrow(() -> Refusal.of(ErrorCode.UNAUTHENTICATED));
      SecurityContextHolder.setContext(new SecurityContextImpl(caller.authentication()));
    }
    chain.doFilter(request, response);
  }
}
