package io.tenantgate.benchmark.row;

import static io.tenantgate.benchmark.row.Report.text;
import static java.util.Objects.requireNonNull;

import io.tenantgate.benchmark.load.Connection;
import io.tenantgate.benchmark.load.Samples;
import io.tenantgate.benchmark.load.Schedule;
import io.tenantgate.benchmark.load.Target;
import io.tenantgate.benchmark.load.VoidRun;
import io.tenantgate.benchmark.rig.Baselines;
import io.tenantgate.benchmark.rig.Jvm;
import io.tenantgate.benchmark.rig.Rig;
import io.tenantgate.benchmark.rig.Seeder;
import io.tenantgate.benchmark.rig.Store;
import io.tenantgate.common.tenant.PublishedTenant;
import io.tenantgate.deploy.service.Service;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Signed-in requests beside the baselines: top rate, latency, Redis commands and the cold case. */
final class Traffic {
  static final int SESSIONS = 10_000;
  private static final String COMMANDS = "total_commands_processed";

  private final Plan plan;
  private final Report report;
  private final Seeder seeder;
  private final List<PublishedTenant> tenants;
  private final Target tenantgate;
  private final Target bare;
  private final Target stock;

  private Traffic(Rig rig, Plan plan, Report report, Store store, Store stockStore) {
    this.plan = plan;
    this.report = report;
    seeder = new Seeder(store);
    tenants = seeder.publish(1000, rig.pool());
    tenantgate =
        start("Tenantgate", rig.gateway("gateway", store), seeder.cookies(tenants, SESSIONS));
    bare = Baselines.bare(rig, tenantgate.cookies());
    stock = Baselines.stock(rig, stockStore, SESSIONS);
  }

  static void measure(Rig rig, Plan plan, Report report) {
    try (Store store = rig.store("traffic");
        Store stockStore = rig.store("stock")) {
      Traffic traffic = new Traffic(rig, plan, report, store, stockStore);
      List<Target> jvms = List.of(traffic.stock, traffic.bare, traffic.tenantgate);

      if (plan.profile()) {
        // Before the warm-up, because starting a recording throws compiled code away.

        Jvm.record(traffic.tenantgate.process(), rig.folder().resolve("gateway.jfr"));
      }
      jvms.forEach(target -> Rates.warmUp(rig.wrk(), plan, target));
      if (plan.hasAny(Row.THROUGHPUT, Row.LATENCY)) {
        double stockRate = traffic.throughput(rig, store, stockStore);
        if (plan.hasAny(Row.LATENCY)) {
          traffic.latency(stockRate / 2);
        }
        traffic.heap("Live heap after the rows above");
      }
      if (plan.hasAny(Row.COLD)) {
        traffic.cold();
      }
      jvms.forEach(target -> target.process().stop());
    }
  }

  /** Starts a gateway, and makes sure that it is doing the work that is being measured. */
  static Target start(String name, Service gateway, List<String> cookies) {
    gateway.start();
    try (Connection connection = new Connection(gateway.port())) {
      connection.get(Target.PATH, "").expect(401);
      VoidRun.unless(
          connection.get("/assertion", cookies.get(0)).expect(200).startsWith("eyJ"),
          "the upstream got no assertion");
    }
    return new Target(name, gateway, gateway.port(), cookies);
  }

  /** Answers the stock stack's top rate. */
  private double throughput(Rig rig, Store store, Store stockStore) {
    Target nginx = Baselines.nginx(rig, tenantgate.cookies());
    List<Target> targets = List.of(nginx, stock, bare, tenantgate);
    Rates rates = new Rates(rig.wrk(), plan, targets);
    double own = commandsPerRequest(rig, tenantgate, store);
    double stocks = commandsPerRequest(rig, stock, stockStore);
    nginx.process().stop();

    targets.forEach(target -> report.add("Requests: " + target.name(), rates.describe(target)));
    double ofBare = rates.median(tenantgate) / rates.median(bare);
    double ofStock = rates.median(tenantgate) / rates.median(stock);
    report.add(
        "Tenantgate against the bare gateway",
        text("%.2f", ofBare),
        "at least 0.85",
        ofBare >= 0.85);
    report.add(
        "Tenantgate against the stock stack",
        text("%.2f", ofStock),
        "at least 2.5",
        ofStock >= 2.5);
    report.add(
        "Redis commands per request",
        text("%.3f (stock stack %.1f)", own, stocks),
        "under 0.05",
        own < 0.05);
    return rates.median(stock);
  }

  /** Redis counts the commands inside a script too, and those that keep the lease. */
  private double commandsPerRequest(Rig rig, Target target, Store store) {
    long before = store.figure(COMMANDS);
    long requests = rig.wrk().run(target, plan.seconds()).requests();
    return (store.figure(COMMANDS) - before) / (double) requests;
  }

  private void latency(double rate) {
    // The generator has to warm up too.
    Schedule.atRate(bare, rate, plan.seconds());
    Schedule.atRate(tenantgate, rate, plan.seconds());
    Map<Target, Samples> p99 =
        plan.alternate(
            List.of(bare, tenantgate),
            target -> {
              Samples latencies = Schedule.atRate(target, rate, plan.seconds());
              Report.progress(
                  text(
                      "  %s: median %.2f ms, p99 %.2f ms",
                      target.name(), latencies.median(), latencies.percentile(99)));
              return latencies.percentile(99);
            });
    double own = requireNonNull(p99.get(tenantgate)).median();
    double bares = requireNonNull(p99.get(bare)).median();
    report.add(
        text("p99 at a fixed %,.0f/s", rate),
        text("%.2f ms (bare gateway %.2f ms)", own, bares),
        "within 1 ms",
        own - bares <= 1);
  }

  private void cold() {
    int count = 4000 * plan.seconds();
    Schedule.eachOnce(tenantgate.with(seeder.cookies(tenants, 3 * count)));
    // The stock stack keeps nothing between requests, so every request of its own is a cold one.
    List<String> stockCookies =
        IntStream.range(0, count).mapToObj(n -> stock.cookies().get(n % SESSIONS)).toList();
    Map<Target, Samples> rates =
        plan.alternate(
            List.of(stock, tenantgate),
            target -> {
              double rate =
                  Schedule.eachOnce(
                      target.with(
                          target.equals(stock) ? stockCookies : seeder.cookies(tenants, count)));
              Report.progress(text("  %s, cold: %,.0f/s", target.name(), rate));
              return rate;
            });
    double own = requireNonNull(rates.get(tenantgate)).median();
    double stocks = requireNonNull(rates.get(stock)).median();
    report.add(
        "Cold: every session new to the gateway",
        text("%,.0f/s, %.2f of the stock stack's %,.0f/s", own, own / stocks, stocks));
    heap(text("Live heap after %,d more sessions", count * (plan.rounds() + 3)));
  }

  private void heap(String work) {
    double live = Jvm.liveMegabytes(tenantgate.process());
    report.add(work, text("%.0f MB", live), "runs in 256 MB", live < 256);
  }
}
