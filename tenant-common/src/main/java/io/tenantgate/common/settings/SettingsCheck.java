package io.tenantgate.common.settings;

import io.tenantgate.common.format.Span;
import io.tenantgate.common.http.CookieSettings;
import io.tenantgate.common.http.Origin;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Collects mistakes in a service's settings. It never repeats the value of a secret. */
public final class SettingsCheck {
  private static final int MIN_SECRET_LENGTH = 32;

  /** The settings do not allow a start. */
  public static final class Failed extends RuntimeException {
    private Failed(List<String> mistakes) {
      super(String.join("\n", mistakes), null, false, false);
    }
  }

  private final List<String> mistakes = new ArrayList<>();

  public void that(boolean holds, String setting, String requirement) {
    if (!holds) {
      mistakes.add(setting + " " + requirement);
    }
  }

  public void secret(String setting, @Nullable String value) {
    that(
        value != null
            && value.length() >= MIN_SECRET_LENGTH
            && value.chars().allMatch(c -> c > ' ' && c < 127),
        setting,
        "must be set to "
            + MIN_SECRET_LENGTH
            + " or more ASCII characters without spaces (openssl rand -hex 32 makes one)");
  }

  /** Notes what the parser, a value type's constructor, has against the value. */
  public void parses(String setting, String value, Consumer<String> parser) {
    try {
      parser.accept(value);
    } catch (IllegalArgumentException e) {
      mistakes.add(setting + " " + e.getMessage() + "; found \"" + value + "\"");
    }
  }

  public void between(String setting, Duration value, Duration least, Duration most) {
    that(
        value.compareTo(least) >= 0 && value.compareTo(most) <= 0,
        setting,
        "must be from "
            + new Span(least.toSeconds())
            + " to "
            + new Span(most.toSeconds())
            + "; found "
            + value.toMillis()
            + "ms");
  }

  /** The settings that both services have. */
  public void shared(
      String publicUrl,
      String internalSecret,
      CookieSettings cookies,
      List<String> trustedOrigins) {
    trustedOrigins.forEach(origin -> parses("tenantgate.trusted-origins", origin, Origin::new));
    parses("tenantgate.public-url", publicUrl, Origin::new);
    secret("tenantgate.internal-secret", internalSecret);
    String sameSite = cookies.sameSite().toLowerCase(Locale.ROOT);
    that(
        Set.of("lax", "strict", "none").contains(sameSite),
        "tenantgate.cookies.same-site",
        "must be lax, strict or none; found \"" + sameSite + "\"");
    Origin.parse(publicUrl)
        .ifPresent(
            origin -> {
              that(
                  !sameSite.equals("none") || origin.isHttps(),
                  "tenantgate.cookies.same-site",
                  "can be none only with an https tenantgate.public-url");
              that(
                  cookies.domain() == null
                      || ("." + origin.host()).endsWith("." + cookies.domain()),
                  "tenantgate.cookies.domain",
                  "must be "
                      + origin.host()
                      + " or a parent of it; found \""
                      + cookies.domain()
                      + "\"");
            });
  }

  /** Empty means that the platform has no host name of its own. */
  public void adminHost(String host, String publicUrl) {
    that(
        host.matches("([a-z0-9-]+(\\.[a-z0-9-]+)*)?")
            && Origin.parse(publicUrl).filter(origin -> origin.host().equals(host)).isEmpty(),
        "tenantgate.admin-host",
        "must be a host name in lower case, other than the public URL's; found \"" + host + "\"");
  }

  public void finish() {
    if (!mistakes.isEmpty()) {
      throw new Failed(mistakes);
    }
  }
}
