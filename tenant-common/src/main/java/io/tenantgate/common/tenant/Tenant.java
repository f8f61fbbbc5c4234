package io.tenantgate.common.tenant;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import io.tenantgate.common.http.Origin;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A tenant's document.
 *
 * @param permissions for each role, the named permissions that it grants
 */
public record Tenant(
    String name,
    Status status,
    Routing routing,
    SessionPolicy sessions,
    SignInPolicy signIn,
    Cors cors,
    Map<String, List<String>> permissions,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Branding branding) {

  /** Whether the tenant's traffic flows. */
  public enum Status {
    @JsonProperty("active")
    ACTIVE,
    @JsonProperty("maintenance")
    MAINTENANCE,
    @JsonProperty("suspended")
    SUSPENDED
  }

  /** The other origins whose pages may call with this tenant's cookies. */
  public record Cors(List<Origin> origins) {
    public boolean allows(String origin) {
      return origins.stream().anyMatch(listed -> listed.value().equals(origin));
    }
  }

  /**
   * What the sign-in page shows to anyone who names the tenant. {@code color} is {@code #rrggbb}.
   */
  public record Branding(@Nullable String name, @Nullable String color) {}

  /** A tenant with every default. */
  public static Tenant named(String name) {
    return new Tenant(
        name,
        Status.ACTIVE,
        Routing.NONE,
        SessionPolicy.DEFAULT,
        SignInPolicy.DEFAULT,
        new Cors(List.of()),
        Map.of(),
        null);
  }

  public Tenant withRouting(Routing changed) {
    return new Tenant(name, status, changed, sessions, signIn, cors, permissions, branding);
  }

  public Tenant withStatus(Status changed) {
    return new Tenant(name, changed, routing, sessions, signIn, cors, permissions, branding);
  }

  public boolean grants(List<String> roles, String permission) {
    return roles.stream()
        .anyMatch(role -> permissions.getOrDefault(role, List.of()).contains(permission));
  }
}
