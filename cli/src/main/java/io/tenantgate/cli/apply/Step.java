package io.tenantgate.cli.apply;

import static java.util.Objects.requireNonNull;

import io.tenantgate.cli.api.AdminApi;
import io.tenantgate.cli.api.Resource;
import io.tenantgate.cli.api.Versioned;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.JsonNodeFactory;

/**
 * One write.
 *
 * @param before absent if it is new
 * @param after absent if it is deleted
 */
record Step(
    Kind kind,
    String name,
    @Nullable Versioned before,
    @Nullable JsonNode after,
    List<Difference> differences) {

  String action() {
    return before == null ? "create" : after == null ? "delete" : "update";
  }

  boolean suspends() {
    return before != null
        && differences.stream()
            .anyMatch(
                each -> each.field().equals("status") && each.to().asString().equals("suspended"));
  }

  long liveSessions() {
    return before == null ? 0 : before.document().path("liveSessions").asLong(0);
  }

  void carryOut(AdminApi api) {
    Resource resource = kind.resource(name);
    if (before == null) {
      api.create(resource, requireNonNull(after));
    } else if (after == null) {
      api.delete(resource, before);
    } else {
      api.change("PUT", resource, after, before);
    }
  }

  Stream<String> lines() {
    String sign = before == null ? "+ " : after == null ? "- " : "~ ";
    return Stream.concat(
        Stream.of(sign + kind.noun + " " + name), differences.stream().map(Difference::line));
  }

  JsonNode json() {
    return JsonNodeFactory.instance
        .objectNode()
        .put("action", action())
        .put("kind", kind.noun)
        .put("name", name)
        .set("differences", JsonMapper.shared().valueToTree(differences));
  }
}
