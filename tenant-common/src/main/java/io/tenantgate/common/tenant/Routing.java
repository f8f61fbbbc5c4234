package io.tenantgate.common.tenant;

import io.tenantgate.common.format.Span;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Where a tenant's requests go, who may send them, and how many. */
public record Routing(
    List<Target> targets,
    List<String> hosts,
    List<Rule> rules,
    @Nullable RateLimit rateLimit,
    int maxConcurrent,
    Span timeout) {

  public static final Routing NONE =
      new Routing(List.of(), List.of(), List.of(), null, 1024, Span.parse("30s"));

  /** A pool and its share of the tenant's users. */
  public record Target(String pool, int weight) {}

  /** A token bucket shared by all gateways. */
  public record RateLimit(int perSecond, int burst) {}

  /** Every pool that a target or a rule names. */
  public Set<String> pools() {
    Set<String> pools = new TreeSet<>();
    targets.forEach(target -> pools.add(target.pool()));
    rules.stream().map(Rule::pool).filter(Objects::nonNull).forEach(pools::add);
    return pools;
  }
}
