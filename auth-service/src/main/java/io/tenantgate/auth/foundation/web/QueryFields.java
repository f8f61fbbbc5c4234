package io.tenantgate.auth.foundation.web;

import io.tenantgate.common.format.InvalidValue;
import java.util.Map;
import java.util.Set;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** Query parameters as a JSON object, so that they are read and refused as fields are. */
public final class QueryFields {
  private QueryFields() {}

  /** A parser for a parameter that is {@code true} or {@code false}. */
  public static boolean flag(String text) {
    if (!text.matches("(?i)true|false|1|0")) {
      throw new InvalidValue("boolean");
    }
    return text.equalsIgnoreCase("true") || text.equals("1");
  }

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
