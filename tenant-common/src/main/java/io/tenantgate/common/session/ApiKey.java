package io.tenantgate.common.session;

import io.tenantgate.common.format.Secrets;
import io.tenantgate.common.name.TenantId;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An API key as its holder sends it: {@code tgk_tenant.id.secret}. */
public record ApiKey(TenantId tenant, String id, String secret) {
  /** Distinguishes a key of ours from an application's own bearer token. */
  public static final String PREFIX = "tgk_";

  private static final Pattern FORM =
      Pattern.compile(PREFIX + "([^.]+)\\.([0-9a-f-]{36})\\.(" + Secrets.LONG_FORM + ")");

  public static Optional<ApiKey> parse(String value) {
    Matcher match = FORM.matcher(value);
    return match.matches()
        ? TenantId.parse(match.group(1))
            .map(tenant -> new ApiKey(tenant, match.group(2), match.group(3)))
        : Optional.empty();
  }

  public String value() {
    return PREFIX + tenant + "." + id + "." + secret;
  }

  @Override
  public String toString() {
    return "ApiKey[" + tenant + ", " + id + "]";
  }
}
