package io.tenantgate.auth.foundation.secret;

import io.tenantgate.common.format.Secrets;
import io.tenantgate.common.name.TenantId;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A secret that names its tenant, for a link or a cookie: {@code tenant.secret}. */
public record Token(TenantId tenant, String secret) {
  private static final Pattern FORM = Pattern.compile("([^.]+)\\.(" + Secrets.LONG_FORM + ")");

  public static Token fresh(TenantId tenant) {
    return new Token(tenant, Secrets.random256());
  }

  public static Optional<Token> parse(String value) {
    Matcher match = FORM.matcher(value.strip());
    return match.matches()
        ? TenantId.parse(match.group(1)).map(tenant -> new Token(tenant, match.group(2)))
        : Optional.empty();
  }

  public String value() {
    return tenant + "." + secret;
  }

  @Override
  public String toString() {
    return "Token[" + tenant + "]";
  }
}
