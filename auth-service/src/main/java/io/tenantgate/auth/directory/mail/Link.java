package io.tenantgate.auth.directory.mail;

import io.tenantgate.auth.directory.user.User;
import io.tenantgate.auth.foundation.secret.OneTimes;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * What a mailed link stands for.
 *
 * @param stamp the user's when the link was asked for; any other voids it
 * @param email the address to be verified
 */
public record Link(String userId, String stamp, @Nullable String email) {
  public static final OneTimes.Purpose<Link> RESET =
      new OneTimes.Purpose<>("reset", Link.class, Duration.ofMinutes(30));
  public static final OneTimes.Purpose<Link> INVITATION =
      new OneTimes.Purpose<>("invitation", Link.class, Duration.ofDays(2));
  public static final OneTimes.Purpose<Link> VERIFICATION =
      new OneTimes.Purpose<>("verification", Link.class, Duration.ofHours(1));

  static Link to(User user) {
    return new Link(user.id(), user.stamp(), null);
  }
}
