package io.tenantgate.auth.signin;

import io.tenantgate.auth.directory.user.User;
import io.tenantgate.auth.session.ProviderSessionRepository;
import io.tenantgate.common.session.SignInMethod;
import org.jspecify.annotations.Nullable;

/**
 * A user's verified first factor, and the options sent with it.
 *
 * @param stamp the user's stamp at that moment
 * @param renewal the hash that replaces an expired password once the sign-in is complete
 */
public record FirstFactor(
    String userId,
    String stamp,
    SignInMethod method,
    boolean remember,
    String next,
    @Nullable String renewal,
    ProviderSessionRepository.@Nullable ProviderLogin upstream) {
  public static FirstFactor of(
      User user, SignInMethod method, boolean remember, String next, @Nullable String renewal) {
    return new FirstFactor(
        user.id(), user.stamp(), method, remember, RedirectTargets.bounded(next), renewal, null);
  }

  /** Never remembered: the device would outlast a sign-out at the provider. */
  public static FirstFactor fromProvider(
      User user,
      SignInMethod method,
      String next,
      ProviderSessionRepository.ProviderLogin upstream) {
    return new FirstFactor(
        user.id(), user.stamp(), method, false, RedirectTargets.bounded(next), null, upstream);
  }

  @Override
  public String toString() {
    return "Proof[" + method + "]";
  }
}
