package io.tenantgate.common.settings;

import java.time.ZoneOffset;
import java.util.Locale;
import java.util.TimeZone;

/**
 * Keeps the machine's locale and time zone from our libraries, which the compiler cannot check.
 * Spring Data JDBC, for one, lower-cases with the default locale, and in Turkish looks for the
 * column {@code tenant_ıd}.
 */
public final class JvmDefaults {
  private JvmDefaults() {}

  /** Call first in {@code main}, before a library has read them. */
  public static void neutralize() {
    Locale.setDefault(Locale.ROOT);
    TimeZone.setDefault(TimeZone.getTimeZone(ZoneOffset.UTC));
  }
}
