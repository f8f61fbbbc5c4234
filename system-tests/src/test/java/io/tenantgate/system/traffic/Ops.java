package io.tenantgate.system.traffic;

import static io.tenantgate.system.harness.Timing.letPass;

import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Tenant;
import java.time.Duration;
import java.util.Map;

/**
 * Changes to routing that return once the promised delay is over, so that they must be in force.
 */
final class Ops {
  static final Duration PROMISED_DELAY = Duration.ofSeconds(1);

  private Ops() {}

  static void change(Tenant tenant, String patch) {
    tenant.change(patch);
    letPass(PROMISED_DELAY);
  }

  static void replacePool(Deployment deployment, Tenant tenant, Map<String, Object> pool) {
    deployment.admin().put("/pools/" + poolOf(deployment, tenant), pool).expect(200);
    letPass(PROMISED_DELAY);
  }

  static String poolOf(Deployment deployment, Tenant tenant) {
    return deployment.admin().get(tenant.path()).text("/routing/targets/0/pool");
  }
}
