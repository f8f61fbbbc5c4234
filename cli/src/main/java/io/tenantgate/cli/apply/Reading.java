package io.tenantgate.cli.apply;

import static java.util.Objects.requireNonNullElse;

import io.tenantgate.cli.terminal.Table;
import io.tenantgate.common.name.PlainText;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.BooleanNode;
import tools.jackson.databind.node.IntNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.NullNode;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.databind.node.StringNode;

/**
 * Reads a document as the server would: typed, spelled in one way and with its defaults. Two
 * documents that mean the same are then equal.
 */
final class Reading {
  private final BiConsumer<String, String> mistakes;

  /**
   * @param mistakes takes the field and the reason of each
   */
  Reading(BiConsumer<String, String> mistakes) {
    this.mistakes = mistakes;
  }

  /** A value that is wrong reads as null. */
  JsonNode read(Schema schema, JsonNode value, String field) {
    try {
      return switch (schema.type()) {
        case "object" -> object(schema, value, field);
        case "array" -> list(schema, value, field);
        case "integer" -> number(schema, value);
        case "boolean" -> flag(value);
        default -> text(schema, value);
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
          } else if (schema.requires(name)) {
            mistakes.accept(parent + "." + name, "is required");
          } else if (field.node().has("x-default-from")) {
            object.set(name, object.get(field.node().path("x-default-from").asString()));
          }
        });
    return object;
  }

  private JsonNode dictionary(Schema schema, JsonNode value, String parent) {
    int most = schema.limit("maxProperties", Integer.MAX_VALUE);
    require(value.size() <= most, "must have at most " + most + " entries");
    Schema entries = schema.part("additionalProperties");
    ObjectNode dictionary = JsonNodeFactory.instance.objectNode();
    value.forEachEntry(
        (key, entry) -> {
          String field = parent + "." + PlainText.clip(key, 100);
          String name =
              read(schema.part("propertyNames"), StringNode.valueOf(key), field).asString(key);
          dictionary.set(name, read(entries, entry, field));
        });
    return dictionary;
  }

  private JsonNode list(Schema schema, JsonNode value, String field) {
    int least = schema.limit("minItems", 0);
    int most = schema.limit("maxItems", Integer.MAX_VALUE);
    require(value.isArray(), "must be a list");
    require(value.size() >= least, "must list at least " + least);
    require(value.size() <= most, "must list at most " + most);
    Schema each = schema.part("items");
    Stream<JsonNode> items =
        IntStream.range(0, value.size())
            .mapToObj(i -> read(each, value.path(i), field + "[" + i + "]"));
    // The server drops repeats from lists of text.
    return JsonNodeFactory.instance
        .arrayNode()
        .addAll((each.type().equals("string") ? items.distinct() : items).toList());
  }

  /** A leading zero is refused, because YAML readers disagree on whether it means octal. */
  private static JsonNode number(Schema schema, JsonNode value) {
    int least = schema.limit("minimum", 0);
    int most = schema.limit("maximum", Integer.MAX_VALUE);
    String digits = value.asString("");
    int number = digits.matches("0|[1-9]\\d{0,8}") ? Integer.parseInt(digits) : -1;
    require(
        number >= least && number <= most, "must be a whole number from " + least + " to " + most);
    return IntNode.valueOf(number);
  }

  private static JsonNode flag(JsonNode value) {
    String word = value.asString("");
    require(word.matches("(?i)true|false|yes|no|on|off"), "must be true or false");
    return BooleanNode.valueOf(word.matches("(?i)true|yes|on"));
  }

  private static JsonNode text(Schema schema, JsonNode value) {
    require(value.isString(), "must be text");
    String text = Formats.normalize(schema.node(), value.asString());
    JsonNode choices = schema.node().path("enum");
    require(
        choices.isEmpty() || choices.valueStream().anyMatch(StringNode.valueOf(text)::equals),
        "must be one of: " + Table.text(choices));
    int length = text.codePointCount(0, text.length());
    int most = schema.limit("maxLength", Integer.MAX_VALUE);
    require(length >= schema.limit("minLength", 0), "must not be empty");
    require(length <= most, "must be at most " + most + " characters");
    String pattern = schema.node().path("pattern").asString("");
    require(pattern.isEmpty() || text.matches(pattern), "must match " + pattern);
    return StringNode.valueOf(text);
  }

  private static void require(boolean holds, String reason) {
    if (!holds) {
      throw new IllegalArgumentException(reason);
    }
  }
}
