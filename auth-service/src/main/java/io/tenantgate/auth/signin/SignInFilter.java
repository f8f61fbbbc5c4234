package io.tenantgate.auth.signin;

import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.springframework.http.HttpMethod;
import org.springframework.security.web.servlet.util.matcher.PathPatternRequestMatcher;
import org.springframework.security.web.util.matcher.RequestMatcher;
import org.springframework.web.filter.OncePerRequestFilter;

/** Takes a sign-in before the filters that would read a bearer token or restore a session. */
public final class SignInFilter extends OncePerRequestFilter {
  public static final RequestMatcher REQUEST =
      PathPatternRequestMatcher.pathPattern(HttpMethod.POST, "/auth/login");

  private final PasswordSignIn signIn;

  public SignInFilter(PasswordSignIn signIn) {
    this.signIn = signIn;
  }

  @Override
  protected void doFilterInternal(
      HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws ServletException, IOException {
    if (REQUEST.matches(request)) {
      signIn.handle(request, response);
    } else {
      chain.doFilter(request, response);
    }
  }
}
