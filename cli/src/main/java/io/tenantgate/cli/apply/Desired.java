package io.tenantgate.cli.apply;

import io.tenantgate.common.name.PlainText;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import tools.jackson.databind.JsonNode;

/** What a file asks for. A section that the file leaves out is absent, and is left alone. */
record Desired(Map<Kind, Map<String, JsonNode>> sections) {
  static Desired read(YamlFile file, JsonNode description, BiConsumer<String, String> mistakes) {
    JsonNode root = file.root();
    if (!root.has("pools") && !root.has("tenants")) {
      mistakes.accept("", "the file must have \"pools\", \"tenants\" or both at its top");
    }
    for (String name : root.propertyNames()) {
      // As in Compose files, "x-" sections are a place to keep anchors.
      if (!name.matches("pools|tenants|x-.*")) {
        mistakes.accept(PlainText.clip(name, 100), "is not one of the sections pools, tenants");
      }
    }
    Map<Kind, Map<String, JsonNode>> sections = new EnumMap<>(Kind.class);
    for (Kind kind : Kind.values()) {
      if (root.hasNonNull(kind.section())) {
        sections.put(kind, section(kind, root.path(kind.section()), description, mistakes));
      }
    }
    return new Desired(sections);
  }

  boolean has(Kind kind) {
    return sections.containsKey(kind);
  }

  Map<String, JsonNode> of(Kind kind) {
    return sections.getOrDefault(kind, Map.of());
  }

  private static Map<String, JsonNode> section(
      Kind kind, JsonNode section, JsonNode description, BiConsumer<String, String> mistakes) {
    if (!section.isObject()) {
      mistakes.accept(kind.section(), "must map each " + kind.noun + "'s name to its settings");
    }
    Map<String, JsonNode> documents = new LinkedHashMap<>();
    var reading = new Reading(mistakes);
    for (var entry : section.properties()) {
      documents.put(
          entry.getKey(),
          reading.read(kind.schema(description), entry.getValue(), kind.field(entry.getKey())));
    }
    return documents;
  }
}
