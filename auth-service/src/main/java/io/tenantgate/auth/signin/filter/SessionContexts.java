package io.tenantgate.auth.signin.filter;

import io.tenantgate.auth.foundation.authorization.Caller;
import io.tenantgate.auth.foundation.web.Visit;
import io.tenantgate.auth.session.TenantSessionRepository;
import io.tenantgate.common.problem.ErrorCode;
import io.tenantgate.common.problem.Refusal;
import io.tenantgate.common.session.StoredSession;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpSession;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.web.context.HttpRequestResponseHolder;
import org.springframework.security.web.context.SecurityContextRepository;

/** Reads the security context from the session's identity record. Only admission writes one. */
final class SessionContexts implements SecurityContextRepository {

  static Refusal whySignedOut(HttpServletRequest request) {
    HttpSession session = BearerFilter.token(request) == null ? request.getSession(false) : null;
    boolean replaced =
        session != null && session.getAttribute(TenantSessionRepository.REPLACED) != null;
    return Refusal.of(replaced ? ErrorCode.SESSION_REPLACED : ErrorCode.UNAUTHENTICATED);
  }

  @Override
  @SuppressWarnings("deprecation") // The interface still demands it.
  public SecurityContext loadContext(HttpRequestResponseHolder holder) {
    HttpServletRequest request = holder.getRequest();
    SecurityContext context = SecurityContextHolder.createEmptyContext();
    HttpSession session = request.getSession(false);
    if (session != null
        && session.getAttribute(TenantSessionRepository.STORED) instanceof StoredSession stored) {
      context.setAuthentication(Caller.of(stored, Visit.of(request)).authentication());
    }
    return context;
  }

  @Override
  public void saveContext(
      SecurityContext context, HttpServletRequest request, HttpServletResponse response) {
    throw new IllegalStateException("Only admission stores an identity");
  }

  @Override
  public boolean containsContext(HttpServletRequest request) {
    return Visit.of(request).sessionCookie().isPresent();
  }
}
