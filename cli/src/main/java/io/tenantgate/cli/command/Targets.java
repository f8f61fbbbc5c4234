package io.tenantgate.cli.command;

import io.tenantgate.cli.exit.Exit;
import io.tenantgate.cli.exit.Failure;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.StringJoiner;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** A tenant's pools, each with its weight. */
record Targets(Map<String, Long> weights) {
  /** Finer than whole percents, so that pools keep their proportions when they make room. */
  private static final int STEPS_PER_PERCENT = 100;

  static Targets only(String pool) {
    return new Targets(Map.of(pool, 100L));
  }

  /** From anything that has a {@code routing}. */
  static Targets of(JsonNode holder) {
    Map<String, Long> weights = new LinkedHashMap<>();
    for (JsonNode target : holder.at("/routing/targets")) {
      weights.put(target.path("pool").asString(), target.path("weight").asLong());
    }
    return new Targets(weights);
  }

  /** Gives the pool that share. The others divide the rest as they divide their share now. */
  Targets withShare(String pool, int percent) {
    if (percent == 100) {
      return only(pool);
    }
    Map<String, Long> shares = new LinkedHashMap<>(weights);
    shares.remove(pool);
    long others = new Targets(shares).total();
    if (others == 0) {
      throw new Failure(
          Exit.CONFLICT,
          "The tenant has no other pool to take the rest. Use \"route move\" first.");
    }
    double scale = (double) (100 - percent) * STEPS_PER_PERCENT / others;
    shares.replaceAll((name, weight) -> weight == 0 ? 0 : Math.max(1, Math.round(weight * scale)));
    if (percent > 0) {
      shares.put(pool, (long) percent * STEPS_PER_PERCENT);
    }
    if (shares.values().stream().allMatch(weight -> weight % STEPS_PER_PERCENT == 0)) {
      shares.replaceAll((name, weight) -> weight / STEPS_PER_PERCENT);
    }
    return new Targets(shares);
  }

  ObjectNode patch() {
    ObjectNode patch = Context.object();
    ArrayNode targets = patch.putObject("routing").putArray("targets");
    weights.forEach((pool, weight) -> targets.addObject().put("pool", pool).put("weight", weight));
    return patch;
  }

  /** Such as "cell-1 90%, canary 10%". */
  @Override
  public String toString() {
    var text = new StringJoiner(", ");
    weights.forEach(
        (pool, weight) ->
            text.add(
                weights.size() == 1
                    ? pool
                    : pool + " " + Math.round(100.0 * weight / total()) + "%"));
    return text.toString();
  }

  private long total() {
    return weights.values().stream().mapToLong(Long::longValue).sum();
  }
}
