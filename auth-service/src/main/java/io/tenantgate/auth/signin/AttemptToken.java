package io.tenantgate.auth.signin;

import static java.util.Objects.requireNonNull;

import io.tenantgate.auth.directory.user.User;
import io.tenantgate.common.session.SignInMethod;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.security.authentication.AbstractAuthenticationToken;

/** An attempt on its way through Spring Security's providers, and then the user whom it proved. */
final class AttemptToken extends AbstractAuthenticationToken {
  private final transient SignInRequest attempt;
  private final transient @Nullable User user;
  private final transient @Nullable String renewal;

  AttemptToken(SignInRequest attempt) {
    this(attempt, null, null);
  }

  AttemptToken(SignInRequest attempt, @Nullable User user, @Nullable String renewal) {
    super(List.of());
    this.attempt = attempt;
    this.user = user;
    this.renewal = renewal;
    setAuthenticated(user != null);
  }

  SignInRequest attempt() {
    return attempt;
  }

  FirstFactor proof() {
    return FirstFactor.of(
        requireNonNull(user), SignInMethod.PASSWORD, attempt.rememberMe(), attempt.next(), renewal);
  }

  @Override
  public @Nullable User getPrincipal() {
    return user;
  }

  @Override
  public @Nullable Object getCredentials() {
    return null;
  }
}
