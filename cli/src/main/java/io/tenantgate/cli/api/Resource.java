package io.tenantgate.cli.api;

import io.tenantgate.cli.exit.Exit;
import io.tenantgate.cli.exit.Failure;
import io.tenantgate.common.format.Percent;
import io.tenantgate.common.name.TenantId;
import org.jspecify.annotations.Nullable;

/** A place in the admin API. {@code label} names it in a message, such as "tenant acme". */
public record Resource(String target, String label) {
  private static final String ADMIN = "/auth/api/admin";

  public static final Resource TENANTS = new Resource(ADMIN + "/tenants", "list of tenants");
  public static final Resource POOLS = new Resource(ADMIN + "/pools", "list of pools");
  public static final Resource VALIDATE =
      new Resource(ADMIN + "/validate", "route to check documents");
  public static final Resource CHECKS =
      new Resource(ADMIN + "/checks", "check of the installation before release 0.2.0");
  public static final Resource KEYS = new Resource("/auth/jwks.json", "key set");
  public static final Resource DESCRIPTION =
      new Resource("/auth/api/openapi.json", "API description");

  public static Resource tenant(TenantId id) {
    return TENANTS.item("tenant", id.value());
  }

  public static Resource pool(String name) {
    return POOLS.item("pool", name);
  }

  /** A fixed path below this one, such as {@code routing/history}. */
  public Resource sub(String path) {
    return new Resource(target + "/" + path, label);
  }

  /** One member of this list. The id is checked, since an empty one would name the whole list. */
  public Resource item(String kind, String id) {
    if (!id.matches("[\\w-]+")) {
      throw new Failure(Exit.USAGE, "\"" + id + "\" cannot be the name of a " + kind + ".");
    }
    return new Resource(target + "/" + id, kind + " " + id);
  }

  /** With a query parameter, if it has a value. */
  public Resource with(String name, @Nullable Object value) {
    if (value == null) {
      return this;
    }
    String separator = target.contains("?") ? "&" : "?";
    return new Resource(target + separator + name + "=" + Percent.encode(value.toString()), label);
  }
}
