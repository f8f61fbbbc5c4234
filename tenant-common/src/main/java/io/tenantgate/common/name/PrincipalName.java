package io.tenantgate.common.name;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Optional;

/**
 * {@code tenantId#username}: the Spring Session principal name and the unit of the session limit.
 */
public record PrincipalName(TenantId tenant, Username username) {

  /** Splits at the first {@code #}: a username may hold more of them, a tenant id none. */
  public static Optional<PrincipalName> parse(String text) {
    int split = text.indexOf('#');
    if (split < 0) {
      return Optional.empty();
    }
    return TenantId.typed(text.substring(0, split))
        .flatMap(
            tenant ->
                Username.parse(text.substring(split + 1))
                    .map(name -> new PrincipalName(tenant, name)));
  }

  @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
  public static PrincipalName of(String text) {
    return parse(text).orElseThrow(() -> new IllegalArgumentException("must be tenant#username"));
  }

  @JsonValue
  @Override
  public String toString() {
    return tenant + "#" + username;
  }
}
