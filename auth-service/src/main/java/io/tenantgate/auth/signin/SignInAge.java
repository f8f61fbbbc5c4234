package io.tenantgate.auth.signin;

import java.time.Duration;
import java.util.Optional;
import java.util.regex.Pattern;

/** How old a sign-in may be for the client whose request is waiting in {@code next}. */
public final class SignInAge {
  /** A provider gives the time of its sign-in by its own clock. */
  public static final Duration CLOCK_SKEW = Duration.ofMinutes(1);

  private static final String REQUEST = "/auth/t/[^?]+\\?(?:.*&)?";
  private static final Pattern NEW =
      Pattern.compile(REQUEST + "(?:prompt=[^&]*(?:login|select_account)|renew=(?!false))");
  private static final Pattern MAX_AGE = Pattern.compile(REQUEST + "max_age=(\\d{1,9})(?!\\d)");

  private SignInAge() {}

  /** Zero if it demands a new sign-in, and empty if any will do. */
  public static Optional<Duration> demandedBy(String next) {
    return NEW.matcher(next).find()
        ? Optional.of(Duration.ZERO)
        : MAX_AGE
            .matcher(next)
            .results()
            .findFirst()
            .map(found -> Duration.ofSeconds(Long.parseLong(found.group(1))));
  }
}
