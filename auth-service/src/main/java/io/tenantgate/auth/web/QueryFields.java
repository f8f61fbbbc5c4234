package io.tenantgate.auth.web;

import java.util.Map;
import java.util.Set;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** Query parameters as a JSON object, so that they are read and refused as fields are. */
public final class QueryFields {
  private QueryFields() {}

  /** Without the paging parameters, and without the empty ones that a form sends. */
  public static ObjectNode of(Map<String, String> parameters) {
    ObjectNode fields = JsonNodeFactory.instance.objectNode();
    parameters.forEach(
        (name, value) -> {
          if (!value.isEmpty() && !Set.of("limit", "cursor", "lang").contains(name)) {
            fields.put(name, value);
          }
        });
    return fields;
  }
}
