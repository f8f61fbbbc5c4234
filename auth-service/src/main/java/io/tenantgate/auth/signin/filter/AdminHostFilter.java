package io.tenantgate.auth.signin.filter;

import io.tenantgate.auth.foundation.authorization.Caller;
import io.tenantgate.auth.foundation.settings.AuthSettings;
import io.tenantgate.auth.foundation.web.Visit;
import io.tenantgate.common.problem.ErrorCode;
import io.tenantgate.common.problem.Refusal;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.web.filter.OncePerRequestFilter;

/**
 * Keeps platform rights on the platform's own host name, where there is one. A script that is
 * injected into an application on the shared domain then cannot use an operator's session.
 */
final class AdminHostFilter extends OncePerRequestFilter {
  private final AuthSettings settings;

  AdminHostFilter(AuthSettings settings) {
    this.settings = settings;
  }

  @Override
  protected void doFilterInternal(
      HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws ServletException, IOException {
    if (settings.barsPlatformFrom(Visit.of(request).hostTenant())
        && Caller.current().filter(caller -> caller.tenant().isPlatform()).isPresent()) {
      if (BearerFilter.token(request) != null) {
        throw Refusal.of(
            ErrorCode.FORBIDDEN, "The platform's API is served only on its own host name.");
      }
      SecurityContextHolder.setContext(SecurityContextHolder.createEmptyContext());
    }
    chain.doFilter(request, response);
  }
}
