package io.tenantgate.system.openapi;

import static org.assertj.core.api.Assertions.assertThat;

import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SchemaRegistryConfig;
import com.networknt.schema.SpecificationVersion;
import io.tenantgate.system.harness.Response;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** Holds real answers to the description: status, headers, content type and every field. */
final class Conformance {
  private static final SchemaRegistry SCHEMAS =
      SchemaRegistry.withDefaultDialect(
          SpecificationVersion.DRAFT_2020_12,
          registry ->
              registry.schemaRegistryConfig(
                  SchemaRegistryConfig.builder().formatAssertionsEnabled(true).build()));

  private final Map<String, JsonNode> operations;

  Conformance(Description description) {
    operations = description.operations();
  }

  Response check(int status, Response answer) {
    JsonNode described =
        operation(answer.expect(status)).path("responses").path(Integer.toString(status));
    assertThat(described.isObject()).as("the status is described: %s", answer).isTrue();
    for (var header : described.path("headers").properties()) {
      if (header.getValue().path("required").asBoolean(false)) {
        assertThat(answer.header(header.getKey()))
            .as("%s of %s", header.getKey(), answer)
            .isNotNull();
      }
    }
    if (!described.has("content")) {
      assertThat(answer.body()).as("%s", answer).isEmpty();
      return answer;
    }
    String type = String.valueOf(answer.header("Content-Type")).replaceFirst(";.*", "");
    assertThat(described.path("content").propertyNames()).as("%s", answer).contains(type);
    if (type.endsWith("json")) {
      JsonNode schema = closed(described.path("content").path(type).required("schema").deepCopy());
      for (String document :
          type.endsWith("ndjson") ? answer.body().lines().toList() : List.of(answer.body())) {
        assertThat(SCHEMAS.getSchema(schema).validate(JsonMapper.shared().readTree(document)))
            .as("%s", answer)
            .isEmpty();
      }
    }
    return answer;
  }

  /** As in OpenAPI, a fixed segment wins over a variable. */
  private JsonNode operation(Response answer) {
    String request = answer.request().replaceFirst("\\?.*", "");
    return operations.keySet().stream()
        .filter(route -> request.matches(route.replaceAll("\\{\\w+}", "[^/]+")))
        .min(Comparator.comparingLong(route -> route.chars().filter(c -> c == '{').count()))
        .map(operations::get)
        .orElseThrow(() -> new AssertionError(request + " is not described"));
  }

  /** Clients must allow for new fields. Here an undescribed or write-only one is a failure. */
  private static JsonNode closed(JsonNode schema) {
    schema.forEach(Conformance::closed);
    if (schema instanceof ObjectNode object
        && object.get("properties") instanceof ObjectNode fields) {
      fields.removeIf(field -> field.path("writeOnly").asBoolean(false));
      object.put("additionalProperties", false);
    }
    return schema;
  }
}
