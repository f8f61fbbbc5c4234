package io.tenantgate.cli.apply;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tenantgate.cli.api.AdminApi;
import io.tenantgate.cli.api.Resource;
import io.tenantgate.cli.exit.Exit;
import io.tenantgate.cli.exit.Failure;
import io.tenantgate.cli.exit.Mistake;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** Has the server validate a file's documents, and spell them as it would store them. */
final class ServerCheck {
  /** Well under the limit on a body. A larger document is sent alone. */
  private static final int BATCH_BYTES = 256 << 10;

  private final AdminApi api;
  private final JsonNode description;
  private final Set<String> reported;
  private final BiConsumer<String, String> mistakes;

  /**
   * @param known the mistakes found so far, whose fields are not reported a second time
   */
  ServerCheck(
      AdminApi api,
      JsonNode description,
      List<Mistake> known,
      BiConsumer<String, String> mistakes) {
    this.api = api;
    this.description = description;
    this.reported = known.stream().map(Mistake::field).collect(Collectors.toSet());
    this.mistakes = mistakes;
  }

  static void requireRoute(JsonNode description) {
    if (!description.path("paths").has(Resource.VALIDATE.target())) {
      throw new Failure(
          Exit.FAILED,
          "The server is release "
              + description.at("/info/version").asString("unknown")
              + ", which cannot check a file. Upgrade it, or use the tenantgate command of that release.");
    }
  }

  /** Replaces the documents in place, since a large file would not fit in memory twice. */
  void normalize(Desired desired, Present present) {
    desired.sections().forEach((kind, documents) -> normalize(kind, documents, present.of(kind)));
  }

  private void normalize(Kind kind, Map<String, JsonNode> documents, Map<String, JsonNode> stored) {
    int most =
        Schema.named(description, "Documents")
            .node()
            .at("/properties/" + kind.section() + "/maxProperties")
            .intValue();
    ObjectNode batch = JsonNodeFactory.instance.objectNode();
    int bytes = 0;
    for (var entry : documents.entrySet()) {
      String name = entry.getKey();
      JsonNode document = entry.getValue();
      JsonNode listed = stored.get(name);
      // Null is no mapping, which has been reported. What is stored already needs no check.
      if (document.isNull()
          || (listed != null && kind.stored(description, listed).equals(document))) {
        continue;
      }
      int size = (name + document).getBytes(UTF_8).length;
      if (batch.size() == most || bytes + size > BATCH_BYTES) {
        send(kind, batch, documents);
        batch.removeAll();
        bytes = 0;
      }
      batch.set(name, document);
      bytes += size;
    }
    send(kind, batch, documents);
  }

  private void send(Kind kind, ObjectNode batch, Map<String, JsonNode> documents) {
    if (batch.isEmpty()) {
      return;
    }
    try {
      JsonNode results =
          api.post(Resource.VALIDATE, batch.objectNode().set(kind.section(), batch))
              .required(kind.section());
      batch.forEachEntry(
          (name, sent) -> documents.put(name, accept(kind, name, sent, results.required(name))));
    } catch (Failure failure) {
      if (failure.problem().path("status").asInt(0) != 413) {
        throw failure;
      }
      String reason = "is too large. " + failure.getMessage();
      batch.propertyNames().forEach(name -> mistakes.accept(kind.field(name), reason));
    }
  }

  /** A document with mistakes is kept, so that {@link Consistency} finds its other ones. */
  private JsonNode accept(Kind kind, String name, JsonNode sent, JsonNode result) {
    for (JsonNode error : result.path("errors")) {
      String inner = error.required("field").asString();
      String field = kind.field(name) + (inner.equals(kind.key) ? "" : "." + inner);
      if (!reported.contains(field)) {
        mistakes.accept(field, error.required("reason").asString());
      }
    }
    if (result.has("document")) {
      return kind.stored(description, result.path("document"));
    }
    if (sent.path("routing") instanceof ObjectNode routing) {
      routing.set("hosts", result.required("hosts"));
    }
    return sent;
  }
}
