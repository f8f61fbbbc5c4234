package io.tenantgate.auth.signin;

import io.tenantgate.auth.user.User;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.security.authentication.AbstractAuthenticationToken;

/** An attempt on its way through Spring Security's providers, and then the user whom it proved. */
final class AttemptToken extends AbstractAuthenticationToken {
  private final transient Attempt attempt;
  private final transient @Nullable User user;

  AttemptToken(Attempt attempt, @Nullable User user) {
    super(List.of());
    this.attempt = attempt;
    this.user = user;
    setAuthenticated(user != null);
  }

  Attempt attempt() {
    return attempt;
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
