package io.tenantgate.cli.apply;

import io.tenantgate.cli.api.AdminApi;
import io.tenantgate.cli.api.Resource;
import io.tenantgate.cli.api.Versioned;
import io.tenantgate.cli.exit.Failure;
import io.tenantgate.cli.exit.Mistake;
import io.tenantgate.cli.file.Input;
import io.tenantgate.cli.terminal.Terminal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** The writes that bring the server to what a file says, in an order that it accepts. */
public final class Plan {
  private final AdminApi api;
  private final JsonNode description;
  private final List<Step> steps = new ArrayList<>();
  private int unchanged;

  private Plan(AdminApi api) {
    this.api = api;
    this.description = api.get(Resource.DESCRIPTION);
    ServerCheck.requireRoute(description);
  }

  /** Reads only, and refuses with every mistake that the file has. */
  public static Plan of(AdminApi api, Input input, boolean prune) {
    YamlFile file = YamlFile.read(input);
    var plan = new Plan(api);
    var mistakes = new ArrayList<Mistake>();
    BiConsumer<String, String> note = (field, reason) -> mistakes.add(file.mistake(field, reason));
    Desired desired = Desired.read(file, plan.description, note);
    Present present = Present.fetch(api, desired.has(Kind.POOL));
    new ServerCheck(api, plan.description, mistakes, note).normalize(desired, present);
    new Consistency(desired, present, prune, note).check();
    if (!mistakes.isEmpty()) {
      throw file.refuse(mistakes);
    }
    plan.order(desired, present, prune);
    return plan;
  }

  public boolean isEmpty() {
    return steps.isEmpty();
  }

  /** The difference, for people. */
  public List<String> lines() {
    return steps.stream().flatMap(Step::lines).toList();
  }

  public ObjectNode json() {
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("created", count("create"))
            .put("updated", count("update"))
            .put("deleted", count("delete"))
            .put("unchanged", unchanged);
    json.putArray("changes").addAll(steps.stream().map(Step::json).toList());
    return json;
  }

  /** What would be lost, if anything. */
  public Optional<String> consequence() {
    List<Step> tenants = deleted(Kind.TENANT);
    List<Step> pools = deleted(Kind.POOL);
    List<Step> suspended = steps.stream().filter(Step::suspends).toList();
    var parts = new ArrayList<String>();
    if (!tenants.isEmpty()) {
      long users =
          tenants.stream()
              .mapToLong(step -> api.count(Kind.TENANT.resource(step.name()).sub("users")))
              .sum();
      parts.add(
          "deletes "
              + Terminal.count(tenants.size(), "tenant")
              + " with "
              + Terminal.count(users, "user"));
    }
    if (!pools.isEmpty()) {
      parts.add("deletes " + Terminal.count(pools.size(), "pool"));
    }
    if (!suspended.isEmpty()) {
      parts.add("suspends " + Terminal.count(suspended.size(), "tenant"));
    }
    if (parts.isEmpty()) {
      return Optional.empty();
    }
    long sessions =
        Stream.concat(tenants.stream(), suspended.stream()).mapToLong(Step::liveSessions).sum();
    return Optional.of(
        "This "
            + String.join(", ", parts)
            + " and ends "
            + Terminal.count(sessions, "session")
            + ".");
  }

  public void carryOut() {
    for (int done = 0; done < steps.size(); done++) {
      Step step = steps.get(done);
      try {
        step.carryOut(api);
      } catch (Failure failure) {
        throw failure.after(
            "Stopped at %s %s, with %s of %s made."
                .formatted(
                    step.kind().noun, step.name(), done, Terminal.count(steps.size(), "change")));
      }
    }
  }

  /** A pool exists before a tenant names it, and a host name is given up before it is taken. */
  private void order(Desired desired, Present present, boolean prune) {
    desired.of(Kind.POOL).forEach((name, pool) -> write(Kind.POOL, name, pool, present));
    Map<String, String> owners = present.hostOwners();
    desired.of(Kind.TENANT).entrySet().stream()
        .sorted(
            Comparator.comparing(
                each -> Routings.takesHost(each.getKey(), each.getValue(), owners)))
        .forEach(each -> write(Kind.TENANT, each.getKey(), each.getValue(), present));
    for (Kind kind : prune ? List.of(Kind.TENANT, Kind.POOL) : List.<Kind>of()) {
      for (String name : present.surplus(kind, desired)) {
        api.find(kind.resource(name))
            .ifPresent(before -> steps.add(new Step(kind, name, before, null, List.of())));
      }
    }
  }

  private void write(Kind kind, String name, JsonNode wanted, Present present) {
    Schema schema = kind.schema(description);
    JsonNode listed = present.of(kind).get(name);
    if (listed == null) {
      JsonNode stated = schema.withoutDefaults(wanted);
      JsonNode nothing = JsonNodeFactory.instance.objectNode();
      steps.add(new Step(kind, name, null, wanted, Difference.between(schema, nothing, stated)));
    } else if (kind.stored(description, listed).equals(wanted)) {
      unchanged++;
    } else {
      // Lists carry no ETag. The difference is taken from the answer that has one.
      Versioned before = api.read(kind.resource(name));
      JsonNode stored = kind.stored(description, before.document());
      steps.add(new Step(kind, name, before, wanted, Difference.between(schema, stored, wanted)));
    }
  }

  private List<Step> deleted(Kind kind) {
    return steps.stream().filter(step -> step.kind() == kind && step.after() == null).toList();
  }

  private long count(String action) {
    return steps.stream().filter(step -> step.action().equals(action)).count();
  }
}
