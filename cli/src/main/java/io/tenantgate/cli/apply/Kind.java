package io.tenantgate.cli.apply;

import io.tenantgate.cli.api.Resource;
import io.tenantgate.cli.exit.Exit;
import io.tenantgate.cli.exit.Failure;
import io.tenantgate.common.name.PlainText;
import tools.jackson.databind.JsonNode;

/** The two things that a file describes. */
enum Kind {
  POOL("pool", "name", "PoolDocument"),
  TENANT("tenant", "id", "TenantDocument");

  final String noun;

  /** The field that names one in the API's lists. */
  final String key;

  private final String schema;

  Kind(String noun, String key, String schema) {
    this.noun = noun;
    this.key = key;
    this.schema = schema;
  }

  String section() {
    return noun + "s";
  }

  /** The path of a document in the file. */
  String field(String name) {
    return section() + "." + PlainText.clip(name, 100);
  }

  Resource list() {
    return this == POOL ? Resource.POOLS : Resource.TENANTS;
  }

  Resource resource(String name) {
    return list().item(noun, name);
  }

  Schema schema(JsonNode description) {
    return Schema.named(description, schema);
  }

  /** What the server holds, in the form that a file is read into. */
  JsonNode stored(JsonNode description, JsonNode answer) {
    return new Reading(
            (field, reason) -> {
              // Going on would drop the field from an export, and reset it on the next apply.
              throw new Failure(
                  Exit.FAILED,
                  "The server's answer does not fit its own API description: "
                      + field
                      + " "
                      + reason);
            })
        .read(schema(description), answer, field(answer.path(key).asString("")));
  }
}
