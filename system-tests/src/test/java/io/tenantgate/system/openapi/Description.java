package io.tenantgate.system.openapi;

import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Response;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** An OpenAPI description, as its operations with every reference put in its place. */
record Description(JsonNode document) {
  static Response served(Deployment deployment) {
    return deployment.newClient().get("/auth/api/openapi.json").expect(200);
  }

  /** By "METHOD /path". Each has its path's parameters and the general security as its own. */
  Map<String, JsonNode> operations() {
    Map<String, JsonNode> operations = new TreeMap<>();
    for (var path : inline(document.required("paths")).properties()) {
      for (var method : path.getValue().properties()) {
        if (method.getValue() instanceof ObjectNode operation) {
          path.getValue()
              .path("parameters")
              .forEach(operation.withArrayProperty("parameters")::add);
          operation.putIfAbsent("security", document.path("security"));
          operations.put(method.getKey().toUpperCase(Locale.ROOT) + " " + path.getKey(), operation);
        }
      }
    }
    return operations;
  }

  private JsonNode inline(JsonNode node) {
    if (node.isArray()) {
      return JsonNodeFactory.instance
          .arrayNode()
          .addAll(node.valueStream().map(this::inline).toList());
    }
    if (!node.isObject()) {
      return node;
    }
    ObjectNode whole =
        node.has("$ref")
            ? inline(document.requiredAt(node.get("$ref").asString().substring(1))).asObject()
            : JsonNodeFactory.instance.objectNode();
    node.forEachEntry((name, value) -> whole.set(name, inline(value)));
    whole.remove("$ref");
    return whole;
  }
}
