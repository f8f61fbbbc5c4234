package io.tenantgate.auth.foundation.audit;

import io.tenantgate.common.format.StoredJson;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** What a change did, for the audit log. */
public final class Differences {
  private record FromTo(@Nullable JsonNode from, @Nullable JsonNode to) {}

  private Differences() {}

  /** Each top-level field that differs, with both values. */
  public static Map<String, Object> between(Object before, Object after) {
    JsonNode from = StoredJson.tree(before);
    JsonNode to = StoredJson.tree(after);
    Map<String, Object> differences = new TreeMap<>();
    Stream.concat(from.propertyNames().stream(), to.propertyNames().stream())
        .filter(name -> !from.path(name).equals(to.path(name)))
        .forEach(name -> differences.put(name, new FromTo(from.get(name), to.get(name))));
    return differences;
  }
}
