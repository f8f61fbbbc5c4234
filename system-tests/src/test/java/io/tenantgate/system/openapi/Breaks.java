package io.tenantgate.system.openapi;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.MissingNode;
import tools.jackson.databind.node.ObjectNode;

/** Finds what a client of an earlier description could trip over in a later one. */
final class Breaks {
  private static final Set<String> PROSE = Set.of("description", "summary", "examples", "tags");

  /** New in a request, each of these refuses something that was taken before. */
  private static final Pattern DEMAND =
      Pattern.compile(
          "required|enum|const|pattern|format|(min|max)(imum|Length|Items|Properties)|x-least|x-most");

  private final List<String> found = new ArrayList<>();

  private Breaks() {}

  static List<String> between(Description released, Description present) {
    var breaks = new Breaks();
    Map<String, JsonNode> now = present.operations();
    released
        .operations()
        .forEach(
            (route, was) ->
                breaks.compare(route, was, now.getOrDefault(route, MissingNode.getInstance())));
    return breaks.found;
  }

  private void compare(String place, JsonNode was, JsonNode is) {
    if (is.isMissingNode()) {
      found.add(place + " is gone");
    } else if (place.endsWith(" parameters")) {
      compare(place + " by name", byName(was), byName(is));
    } else if (was.isObject()) {
      compareObjects(place, was, is);
    } else if (was.isArray() && place.matches(".* (enum|required|security)")) {
      compareSets(place, was, is);
    } else if (was.path(0).isObject() && was.size() == is.size()) {
      IntStream.range(0, was.size()).forEach(i -> compare(place + " " + i, was.get(i), is.path(i)));
    } else if (!was.equals(is)) {
      found.add(place + " changed from " + was + " to " + is);
    }
  }

  private void compareObjects(String place, JsonNode was, JsonNode is) {
    boolean holdsFields = place.endsWith(" properties");
    for (String name : was.propertyNames()) {
      if (holdsFields || !PROSE.contains(name)) {
        compare(place + " " + name, was.get(name), is.path(name));
      }
    }
    for (String name : is.propertyNames()) {
      if (!was.has(name) && !holdsFields && isRequest(place) && demands(name, is.get(name))) {
        found.add(place + " " + name + " is a new demand");
      }
    }
  }

  private void compareSets(String place, JsonNode was, JsonNode is) {
    boolean demands = isRequest(place) && place.endsWith(" required");
    List<JsonNode> odd = new ArrayList<>((demands ? is : was).values());
    odd.removeAll((demands ? was : is).values());
    odd.forEach(
        value -> found.add(place + " " + value + (demands ? " is a new demand" : " is gone")));
  }

  private static boolean demands(String name, JsonNode value) {
    return DEMAND.matcher(name).matches()
        || Stream.concat(
                Stream.of(value), name.equals("parameters") ? value.valueStream() : Stream.empty())
            .anyMatch(part -> part.path("required").asBoolean(false));
  }

  private static boolean isRequest(String place) {
    return !place.contains(" responses");
  }

  private static JsonNode byName(JsonNode parameters) {
    ObjectNode named = JsonNodeFactory.instance.objectNode();
    parameters.forEach(
        each -> named.set(each.path("in").asString() + ":" + each.path("name").asString(), each));
    return named;
  }
}
