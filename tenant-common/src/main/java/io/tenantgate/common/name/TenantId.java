package io.tenantgate.common.name;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import io.tenantgate.common.format.InvalidValue;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A tenant's id. Its alphabet makes it safe in cookies, headers, paths and Redis keys. */
public record TenantId(@JsonValue String value) {
  private static final Pattern FORM = Pattern.compile("[a-z0-9][a-z0-9-]{0,62}");

  /** Holds the operators and has no application. */
  public static final TenantId PLATFORM = new TenantId("platform");

  @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
  public TenantId {
    if (!FORM.matcher(value).matches()) {
      throw new InvalidValue("id");
    }
  }

  /** The id spelled exactly so, as in a cookie or a path. */
  public static Optional<TenantId> parse(@Nullable String text) {
    return text != null && FORM.matcher(text).matches()
        ? Optional.of(new TenantId(text))
        : Optional.empty();
  }

  /** The id as a person types it at sign-in. */
  public static Optional<TenantId> typed(String text) {
    return parse(text.strip().toLowerCase(Locale.ROOT));
  }

  public boolean isPlatform() {
    return equals(PLATFORM);
  }

  @Override
  public String toString() {
    return value;
  }
}
