package io.tenantgate.cli.exit;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** Ends the command. It has the shape of the API's problems, so scripts read one kind of error. */
public final class Failure extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final Exit exit;
  private final transient ObjectNode problem;

  public Failure(Exit exit, String detail) {
    this(
        exit,
        JsonNodeFactory.instance
            .objectNode()
            .put("code", exit.name().toLowerCase(Locale.ROOT))
            .put("detail", detail));
  }

  public Failure(Exit exit, ObjectNode problem) {
    super(problem.path("detail").asString(""));
    this.exit = exit;
    this.problem = problem;
  }

  public static Failure invalid(String detail, List<Mistake> mistakes) {
    var failure = new Failure(Exit.INVALID, detail);
    failure.problem.set("errors", JsonMapper.shared().valueToTree(mistakes));
    return failure;
  }

  public Exit exit() {
    return exit;
  }

  public ObjectNode problem() {
    return problem;
  }

  /** The same failure, with a sentence before its own. */
  public Failure after(String context) {
    return new Failure(exit, problem.deepCopy().put("detail", context + " " + getMessage()));
  }

  /** The detail, then one line for each mistake. */
  public List<String> lines() {
    var lines = new ArrayList<String>();
    lines.add(problem.path("detail").asString(""));
    for (JsonNode error : problem.path("errors")) {
      int line = error.path("line").asInt(0);
      String field = error.path("field").asString("");
      lines.add(
          "  "
              + (line > 0 ? "line " + line + ": " : "")
              + (field.isEmpty() ? "" : field + ": ")
              + error.path("reason").asString(""));
    }
    if (problem.path("status").asInt(0) >= 500) {
      lines.add("  request " + problem.path("requestId").asString("unknown"));
    }
    return lines;
  }
}
