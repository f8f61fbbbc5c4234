package io.tenantgate.benchmark.row;

import static io.tenantgate.benchmark.row.Report.text;
import static java.util.Objects.requireNonNull;

import io.tenantgate.benchmark.load.Samples;
import io.tenantgate.benchmark.load.Target;
import io.tenantgate.benchmark.rig.Rig;
import io.tenantgate.benchmark.rig.Seeder;
import io.tenantgate.benchmark.rig.Store;
import java.util.List;
import java.util.Map;

/** A gateway with 10,000 tenants against one with 10, each with the same number of sessions. */
final class ManyTenants {
  private static final int STARTS = 3;

  private ManyTenants() {}

  static void measure(Rig rig, Plan plan, Report report) {
    try (Store small = rig.store("few");
        Store large = rig.store("many")) {
      Target few = start(rig, small, 10);
      Target many = start(rig, large, 10_000);
      List<Target> both = List.of(few, many);
      both.forEach(target -> Rates.warmUp(rig.wrk(), plan, target));
      Rates rates = new Rates(rig.wrk(), plan, both);
      double ratio = rates.median(many) / rates.median(few);
      both.forEach(target -> report.add("Requests: " + target.name(), rates.describe(target)));
      report.add("10,000 tenants against 10", text("%.2f", ratio), "at least 0.95", ratio >= 0.95);

      both.forEach(target -> target.process().stop());
      Map<Target, Samples> starts =
          plan.withRounds(Math.min(STARTS, plan.rounds()))
              .alternate(
                  both,
                  target -> {
                    double millis = Samples.millisOf(target.process()::start);
                    target.process().kill();
                    return millis / 1000;
                  });
      double slow = requireNonNull(starts.get(many)).median();
      double quick = requireNonNull(starts.get(few)).median();
      report.add(
          "Gateway start, 10,000 tenants against 10",
          text("%.1f s against %.1f s", slow, quick),
          "at most 2 s longer",
          slow - quick <= 2);
    }
  }

  private static Target start(Rig rig, Store store, int tenants) {
    Seeder seeder = new Seeder(store);
    List<String> cookies = seeder.cookies(seeder.publish(tenants, rig.pool()), Traffic.SESSIONS);
    return Traffic.start(
        text("%,d tenants", tenants),
        rig.gateway("gateway-" + tenants + "-tenants", store),
        cookies);
  }
}
