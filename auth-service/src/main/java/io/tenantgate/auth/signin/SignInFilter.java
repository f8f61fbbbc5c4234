package io.tenantgate.auth.signin;

import io.tenantgate.common.problem.Refusal;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpMethod;
import org.springframework.security.core.Authentication;
import org.springframework.security.web.authentication.AbstractAuthenticationProcessingFilter;
import org.springframework.security.web.servlet.util.matcher.PathPatternRequestMatcher;
import org.springframework.security.web.util.matcher.RequestMatcher;

/** {@code POST /auth/login}: read, prove, admit, answer. */
public final class SignInFilter extends AbstractAuthenticationProcessingFilter {
  public static final RequestMatcher REQUEST =
      PathPatternRequestMatcher.pathPattern(HttpMethod.POST, "/auth/login");

  private final SignIn signIn;

  public SignInFilter(SignIn signIn) {
    super(REQUEST, signIn.providers());
    this.signIn = signIn;
  }

  /** Answers the request itself, since admission has already stored the security context. */
  @Override
  public @Nullable Authentication attemptAuthentication(
      HttpServletRequest request, HttpServletResponse response) throws IOException {
    SignInRequest attempt = signIn.read(request);
    try {
      AttemptToken proven =
          (AttemptToken) getAuthenticationManager().authenticate(new AttemptToken(attempt));
      signIn.succeed(proven, response);
    } catch (Refusal refusal) {
      signIn.fail(attempt, refusal, response);
    }
    return null;
  }
}
