package io.tenantgate.auth.signin;

import io.tenantgate.auth.user.User;
import io.tenantgate.common.session.SignInMethod;
import org.jspecify.annotations.Nullable;

/**
 * A person's first proof, and what they asked for along with it.
 *
 * @param stamp the user's at that moment
 * @param renewal the hash that is to replace an expired password, once the sign-in is complete
 */
public record Proof(
    String userId,
    String stamp,
    SignInMethod method,
    boolean remember,
    String next,
    @Nullable String renewal) {
  public static Proof of(
      User user, SignInMethod method, boolean remember, String next, @Nullable String renewal) {
    return new Proof(
        user.id(), user.stamp(), method, remember, Destinations.bounded(next), renewal);
  }

  @Override
  public String toString() {
    return "Proof[" + method + "]";
  }
}
