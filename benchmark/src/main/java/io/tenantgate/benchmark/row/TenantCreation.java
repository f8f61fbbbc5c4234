package io.tenantgate.benchmark.row;

import static io.tenantgate.benchmark.row.Report.text;

import io.tenantgate.benchmark.load.Connection;
import io.tenantgate.benchmark.load.Samples;
import io.tenantgate.benchmark.load.VoidRun;
import io.tenantgate.benchmark.rig.Site;
import io.tenantgate.common.store.RedisKeys;
import java.util.stream.IntStream;

/** Creates the last tenants up to the 10,000th. Each call waits until both gateways have it. */
final class TenantCreation {
  private static final int TENANTS = 10_000;
  private static final int WARM_UP = 400;
  private static final int MEASURED = 200;

  private TenantCreation() {}

  static void measure(Site site, Report report) {
    int copied = TENANTS - WARM_UP - MEASURED;
    site.copyTenants(site.tenants().size(), copied);
    Samples times = new Samples();
    try (Connection connection = site.connect()) {
      IntStream.range(copied, TENANTS)
          .forEach(
              number -> {
                double millis = Samples.millisOf(() -> site.createTenant(connection, number));
                if (number >= TENANTS - MEASURED) {
                  times.add(millis);
                }
              });
    }
    VoidRun.unless(
        site.store().commands().hlen(RedisKeys.TENANTS) >= TENANTS,
        "the routing table lacks tenants");
    report.add(
        "Creating a tenant, at the 10,000th",
        text("median %.1f ms, p99 %.1f ms", times.median(), times.percentile(99)),
        "under 25 ms",
        times.median() < 25);
  }
}
