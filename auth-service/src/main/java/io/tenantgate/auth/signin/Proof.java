package io.tenantgate.auth.signin;

import io.tenantgate.auth.directory.user.User;
import io.tenantgate.auth.session.ProviderSessions;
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
    @Nullable String renewal,
    ProviderSessions.@Nullable Upstream upstream) {
  public static Proof of(
      User user, SignInMethod method, boolean remember, String next, @Nullable String renewal) {
    return new Proof(
        user.id(), user.stamp(), method, remember, Destinations.bounded(next), renewal, null);
  }

  /** Never remembered: the device would outlast a sign-out at the provider. */
  public static Proof fromProvider(
      User user, SignInMethod method, String next, ProviderSessions.Upstream upstream) {
    return new Proof(
        user.id(), user.stamp(), method, false, Destinations.bounded(next), null, upstream);
  }

  @Override
  public String toString() {
    return "Proof[" + method + "]";
  }
}
