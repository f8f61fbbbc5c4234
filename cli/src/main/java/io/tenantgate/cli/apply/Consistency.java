package io.tenantgate.cli.apply;

import io.tenantgate.common.name.TenantId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import tools.jackson.databind.JsonNode;

/** The rules that span documents, which the server cannot check until all of them are written. */
final class Consistency {
  private final Desired desired;
  private final Present present;
  private final BiConsumer<String, String> mistakes;
  private final Set<String> prunedPools;
  private final Set<String> prunedTenants;
  private final Map<String, String> hostOwners;
  private final Map<String, String> hostClaims = new HashMap<>();

  Consistency(
      Desired desired, Present present, boolean prune, BiConsumer<String, String> mistakes) {
    this.desired = desired;
    this.present = present;
    this.mistakes = mistakes;
    this.prunedPools = Set.copyOf(prune ? present.surplus(Kind.POOL, desired) : List.of());
    this.prunedTenants = Set.copyOf(prune ? present.surplus(Kind.TENANT, desired) : List.of());
    this.hostOwners = present.hostOwners();
  }

  void check() {
    desired.of(Kind.TENANT).forEach(this::checkTenant);
    present.tenants().forEach(this::checkBystander);
  }

  private void checkTenant(String id, JsonNode tenant) {
    BiConsumer<String, String> reject =
        (field, reason) -> mistakes.accept("tenants." + id + "." + field, reason);
    Routings.pools(tenant).forEach((field, pool) -> checkPool(field, pool, reject));
    Routings.hosts(tenant).forEach(host -> checkHost(id, host, reject));
  }

  private void checkBystander(String id, JsonNode tenant) {
    if (desired.of(Kind.TENANT).containsKey(id) || prunedTenants.contains(id)) {
      return;
    }
    for (String pool : new TreeSet<>(Routings.pools(tenant).values())) {
      if (prunedPools.contains(pool)) {
        mistakes.accept("pools", "--prune would delete " + pool + ", which tenant " + id + " uses");
      }
    }
  }

  /** A malformed name is left out, since the server has refused it already. */
  private void checkPool(String field, String pool, BiConsumer<String, String> reject) {
    if (prunedPools.contains(pool)) {
      reject.accept(field, "names " + pool + ", which --prune would delete");
    } else if (present.pools() != null
        && TenantId.parse(pool).isPresent()
        && !present.of(Kind.POOL).containsKey(pool)
        && !desired.of(Kind.POOL).containsKey(pool)) {
      reject.accept(field, "names " + pool + ", which is neither in the file nor on the server");
    }
  }

  /** A host name moves in one run only if its owner can be written first. */
  private void checkHost(String id, String host, BiConsumer<String, String> reject) {
    String rival = hostClaims.putIfAbsent(host, id);
    String owner = hostOwners.getOrDefault(host, id);
    JsonNode ownersNext = desired.of(Kind.TENANT).get(owner);
    if (rival != null) {
      reject.accept("routing.hosts", host + " is also given to tenant " + rival);
    } else if (!owner.equals(id)
        && (ownersNext == null || Routings.takesHost(owner, ownersNext, hostOwners))) {
      reject.accept("routing.hosts", host + " belongs to tenant " + owner + "; free it first");
    }
  }
}
