package io.tenantgate.common.http;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The {@code tenantgate.cookies} settings, which must be the same on both services. */
public record CookieSettings(@Nullable String domain, String sameSite) {

  public CookieSettings(@Nullable String domain, @Nullable String sameSite) {
    this.domain =
        domain == null || domain.isBlank()
            ? null
            : domain.toLowerCase(Locale.ROOT).replaceFirst("^\\.", "");
    this.sameSite = sameSite == null ? "lax" : sameSite;
  }
}
