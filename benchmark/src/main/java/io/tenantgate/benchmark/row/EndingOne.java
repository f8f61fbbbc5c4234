package io.tenantgate.benchmark.row;

import static io.tenantgate.benchmark.row.Report.text;

import io.tenantgate.benchmark.load.Connection;
import io.tenantgate.benchmark.load.Samples;
import io.tenantgate.benchmark.rig.Seeder;
import io.tenantgate.benchmark.rig.Site;
import io.tenantgate.common.format.Secrets;
import io.tenantgate.common.name.Username;
import io.tenantgate.common.tenant.PublishedTenant;
import java.util.List;

/** Ends sessions one at a time, each while both gateways hold it in their caches. */
final class EndingOne {
  private EndingOne() {}

  static void measure(Site site, Plan plan, Report report) {
    Seeder seeder = new Seeder(site.store());
    PublishedTenant tenant = site.tenants().get(0);
    Username user = new Username("leaver");
    int count = 100 * plan.rounds();
    Samples times = new Samples();
    try (Connection connection = site.connect()) {
      String userId = site.createUser(connection, tenant.id(), user, Secrets.random128());
      // The first half is the warm-up.
      for (int n = -count; n < count; n++) {
        Seeder.Seeded session = seeder.session(tenant, user, userId);
        site.expectEverywhere(List.of(session.cookies()), 200);
        String path = "/tenants/" + tenant.id() + "/sessions/" + session.id().handle();
        double millis =
            Samples.millisOf(() -> site.admin(connection, "DELETE", path, "").expect(204));
        site.expectEverywhere(List.of(session.cookies()), 401);
        if (n >= 0) {
          times.add(millis);
        }
      }
    }
    report.add(
        "Ending one session, two gateways",
        text(
            "p99 %.1f ms, median %.1f ms of %d; none admitted afterwards",
            times.percentile(99), times.median(), count),
        "p99 under 50 ms",
        times.percentile(99) < 50);
  }
}
