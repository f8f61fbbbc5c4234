package io.tenantgate.cli.apply;

import static java.util.Objects.requireNonNullElse;

import io.tenantgate.cli.api.AdminApi;
import io.tenantgate.cli.exit.Exit;
import io.tenantgate.cli.exit.Failure;
import io.tenantgate.common.name.TenantId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * What the server holds, as its lists give it.
 *
 * @param pools absent for a tenant's own admin, who may not see them
 */
record Present(@Nullable Map<String, JsonNode> pools, Map<String, JsonNode> tenants) {
  static Present fetch(AdminApi api, boolean needsPools) {
    Map<String, JsonNode> tenants = all(api, Kind.TENANT);
    try {
      return new Present(all(api, Kind.POOL), tenants);
    } catch (Failure failure) {
      if (needsPools || failure.exit() != Exit.DENIED) {
        throw failure;
      }
      return new Present(null, tenants);
    }
  }

  Map<String, JsonNode> of(Kind kind) {
    return kind == Kind.TENANT ? tenants : requireNonNullElse(pools, Map.of());
  }

  /** The names that {@code --prune} removes. */
  List<String> surplus(Kind kind, Desired desired) {
    return of(kind).keySet().stream()
        .filter(name -> desired.has(kind) && !desired.of(kind).containsKey(name))
        .filter(name -> kind == Kind.POOL || !name.equals(TenantId.PLATFORM.value()))
        .toList();
  }

  /** The tenant that has each host name. */
  Map<String, String> hostOwners() {
    Map<String, String> owners = new HashMap<>();
    tenants.forEach((id, tenant) -> Routings.hosts(tenant).forEach(host -> owners.put(host, id)));
    return owners;
  }

  private static Map<String, JsonNode> all(AdminApi api, Kind kind) {
    Map<String, JsonNode> all = new TreeMap<>();
    api.items(kind.list()).forEach(item -> all.put(item.required(kind.key).asString(), item));
    return all;
  }
}
