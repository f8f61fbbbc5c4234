package io.tenantgate.cli.apply;

import static java.util.Objects.requireNonNullElse;

import io.tenantgate.common.name.PlainText;
import java.util.Map;
import java.util.function.BiConsumer;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.BooleanNode;
import tools.jackson.databind.node.IntNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.NullNode;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.databind.node.StringNode;

/**
 * Gives a document's scalars the types that its schema names, and fills in the defaults. Whether a
 * value is allowed is for the server to say; see {@link ServerCheck}.
 */
final class Reading {
  private final BiConsumer<String, String> mistakes;

  /**
   * @param mistakes takes the field and the reason of each
   */
  Reading(BiConsumer<String, String> mistakes) {
    this.mistakes = mistakes;
  }

  /** A value of the wrong kind reads as null. */
  JsonNode read(Schema schema, JsonNode value, String field) {
    try {
      return switch (schema.type()) {
        case "object" -> object(schema, value, field);
        case "array" -> list(schema, value, field);
        case "integer" -> number(value);
        case "boolean" -> flag(value);
        default -> text(value);
      };
    } catch (IllegalArgumentException e) {
      mistakes.accept(field, requireNonNullElse(e.getMessage(), "is not valid"));
      return NullNode.getInstance();
    }
  }

  private JsonNode object(Schema schema, JsonNode value, String parent) {
    require(value.isObject(), "must be a mapping of names to values");
    if (schema.node().path("additionalProperties").isObject()) {
      return dictionary(schema, value, parent);
    }
    Map<String, Schema> fields = schema.fields();
    for (String name : value.propertyNames()) {
      if (!schema.knows(name)) {
        mistakes.accept(
            parent + "." + PlainText.clip(name, 100),
            "is not one of the fields " + String.join(", ", fields.keySet()));
      }
    }
    ObjectNode object = JsonNodeFactory.instance.objectNode();
    fields.forEach(
        (name, field) -> {
          JsonNode given = value.hasNonNull(name) ? value.path(name) : field.node().path("default");
          if (!given.isMissingNode()) {
            object.set(name, read(field, given, parent + "." + name));
          }
        });
    return object;
  }

  private JsonNode dictionary(Schema schema, JsonNode value, String parent) {
    Schema entries = schema.part("additionalProperties");
    ObjectNode dictionary = JsonNodeFactory.instance.objectNode();
    value.forEachEntry(
        (key, entry) ->
            dictionary.set(key, read(entries, entry, parent + "." + PlainText.clip(key, 100))));
    return dictionary;
  }

  private JsonNode list(Schema schema, JsonNode value, String field) {
    require(value.isArray(), "must be a list");
    Schema each = schema.part("items");
    ArrayNode list = JsonNodeFactory.instance.arrayNode();
    value.forEach(item -> list.add(read(each, item, field + "[" + list.size() + "]")));
    return list;
  }

  /**
   * Anything else stays text, which the server refuses with the valid range. So does a number with
   * a leading zero, because YAML readers disagree on whether it means octal.
   */
  private static JsonNode number(JsonNode value) {
    String digits = value.asString("");
    return digits.matches("0|[1-9]\\d{0,8}")
        ? IntNode.valueOf(Integer.parseInt(digits))
        : StringNode.valueOf(digits);
  }

  private static JsonNode flag(JsonNode value) {
    String word = value.asString("");
    require(word.matches("(?i)true|false|yes|no|on|off"), "must be true or false");
    return BooleanNode.valueOf(word.matches("(?i)true|yes|on"));
  }

  private static JsonNode text(JsonNode value) {
    require(value.isString(), "must be text");
    return value;
  }

  private static void require(boolean holds, String reason) {
    if (!holds) {
      throw new IllegalArgumentException(reason);
    }
  }
}
