package io.tenantgate.cli.apply;

import io.tenantgate.cli.api.AdminApi;
import io.tenantgate.cli.api.Resource;
import io.tenantgate.common.name.TenantId;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** The server's pools and tenants as a file that {@link Plan} reads. */
public final class Export {
  private Export() {}

  /**
   * Sorted by name and without defaults, so that it makes small differences in git.
   *
   * @param only these tenants and the pools that they use; everything if empty
   */
  public static JsonNode of(AdminApi api, List<TenantId> only) {
    JsonNode description = api.get(Resource.DESCRIPTION);
    Present present = Present.fetch(api, false);
    Map<String, JsonNode> tenants = new TreeMap<>(present.tenants());
    Map<String, JsonNode> pools = new TreeMap<>(present.of(Kind.POOL));
    if (!only.isEmpty()) {
      tenants.clear();
      only.forEach(id -> tenants.put(id.value(), api.get(Resource.tenant(id))));
      pools
          .keySet()
          .retainAll(
              tenants.values().stream()
                  .flatMap(tenant -> Routings.pools(tenant).values().stream())
                  .collect(Collectors.toSet()));
    }
    ObjectNode file = JsonNodeFactory.instance.objectNode();
    if (present.pools() != null) {
      add(file, Kind.POOL, pools, description);
    }
    add(file, Kind.TENANT, tenants, description);
    return file;
  }

  private static void add(
      ObjectNode file, Kind kind, Map<String, JsonNode> answers, JsonNode description) {
    ObjectNode section = file.putObject(kind.section());
    answers.forEach(
        (name, answer) ->
            section.set(
                name, kind.schema(description).withoutDefaults(kind.stored(description, answer))));
  }
}
