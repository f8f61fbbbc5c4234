package io.tenantgate.auth.foundation.store;

import io.tenantgate.common.name.Spellings;

/** {@link Spellings#fold} in SQL, as constants for annotations: {@code OPEN + column + CLOSE}. */
public final class FoldedSql {
  public static final String OPEN = "REPLACE(REPLACE(REPLACE(";
  public static final String CLOSE = ", 'i\u0307', 'i'), 'ı', 'i'), 'ς', 'σ')";

  private FoldedSql() {}
}
