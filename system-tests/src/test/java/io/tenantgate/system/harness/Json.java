package io.tenantgate.system.harness;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import tools.jackson.core.json.JsonReadFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** JSON bodies that are short to write: {@code "{sessions: {idleTimeout: '2s'}}"}. */
public final class Json {
  private static final JsonMapper RELAXED =
      JsonMapper.builder()
          .enable(JsonReadFeature.ALLOW_SINGLE_QUOTES)
          .enable(JsonReadFeature.ALLOW_UNQUOTED_PROPERTY_NAMES)
          .build();

  private Json() {}

  /** An object from names and values in turn, for values that would need escaping. */
  public static Map<String, Object> object(Object... namesAndValues) {
    var object = new LinkedHashMap<String, Object>();
    for (int i = 0; i < namesAndValues.length; i += 2) {
      object.put((String) namesAndValues[i], namesAndValues[i + 1]);
    }
    return object;
  }

  /** A string is read as relaxed JSON; anything else is converted. */
  public static JsonNode of(Object document) {
    return document instanceof String text ? RELAXED.readTree(text) : RELAXED.valueToTree(document);
  }

  /** One field of each of these objects, as text. */
  public static List<String> each(String field, List<JsonNode> objects) {
    return objects.stream().map(object -> object.required(field).asString()).toList();
  }
}
