package io.tenantgate.benchmark.row;

import static io.tenantgate.benchmark.row.Report.text;
import static java.util.Objects.requireNonNull;

import io.lettuce.core.api.sync.RedisCommands;
import io.tenantgate.benchmark.load.Connection;
import io.tenantgate.benchmark.load.Samples;
import io.tenantgate.benchmark.load.VoidRun;
import io.tenantgate.benchmark.rig.Seeder;
import io.tenantgate.benchmark.rig.Site;
import io.tenantgate.common.format.StoredJson;
import io.tenantgate.common.store.RedisKeys;
import io.tenantgate.common.tenant.PublishedTenant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.JsonNode;

/** Listing and ending the sessions of a tenant that has a tenth of a very large store. */
final class ManySessions {
  private static final int SMALL = 10_000;
  private static final int SAMPLE = 1000;
  private static final int PAGES_A_ROUND = 300;

  private final Site site;
  private final Plan plan;
  private final RedisCommands<String, String> redis;
  private final PublishedTenant tenant;
  private final String path;
  private final List<String> sample = new ArrayList<>();
  private int showing;

  private ManySessions(Site site, Plan plan) {
    this.site = site;
    this.plan = plan;
    this.redis = site.store().commands();
    this.tenant = site.tenants().get(0);
    this.path = "/tenants/" + tenant.id() + "/sessions";
  }

  static void measure(Site site, Plan plan, Report report) {
    ManySessions row = new ManySessions(site, plan);
    row.seed();
    if (plan.hasAny(Row.PAGE)) {
      row.page(report);
    }
    if (plan.hasAny(Row.SWEEP)) {
      row.sweep(report);
    }
  }

  /** Each size gets a database of its own, so that {@code SWAPDB} can alternate them. */
  private void seed() {
    Report.progress(text("Storing %,d sessions", plan.stored()));
    Seeder seeder = new Seeder(site.store());
    seeder.sessions(site.tenants(), SMALL, session -> {});
    redis.swapdb(0, 1);
    seeder.sessions(
        site.tenants(),
        plan.stored(),
        session -> {
          if (session.id().tenant().equals(tenant.id()) && sample.size() < SAMPLE) {
            sample.add(session.cookies());
          }
        });
    VoidRun.unlessSoon("the routing table", () -> redis.exists(RedisKeys.NODES) > 0);
    showing = 1;
  }

  private void page(Report report) {
    plan.withRounds(3).alternate(List.of(0, 1), this::medianPage);
    Map<Integer, Samples> times = plan.alternate(List.of(0, 1), this::medianPage);
    double small = requireNonNull(times.get(0)).median();
    double large = requireNonNull(times.get(1)).median();
    report.add(
        text("A page of sessions, %,d stored against %,d", plan.stored(), SMALL),
        text("%.2f (%.2f ms against %.2f ms)", large / small, large, small),
        "at most 1.5",
        large / small <= 1.5);
  }

  private double medianPage(int size) {
    show(size);
    Samples times = new Samples();
    try (Connection connection = site.connect()) {
      JsonNode page =
          StoredJson.read(site.admin(connection, "GET", path, "").expect(200), JsonNode.class);
      int stored = size == 0 ? SMALL : plan.stored();
      VoidRun.unless(
          page.required("items").size() == 50 && page.required("total").asInt() >= stored / 10,
          "the list lacks sessions");
      for (int n = 0; n < PAGES_A_ROUND; n++) {
        times.add(Samples.millisOf(() -> site.admin(connection, "GET", path, "").expect(200)));
      }
    }
    return times.median();
  }

  private void sweep(Report report) {
    show(1);
    site.expectEverywhere(sample, 200);
    String index = RedisKeys.principals(tenant.id(), tenant.epoch());
    long count = redis.zcard(index);
    site.store().startTimingCalls();
    try (Connection connection = site.connect()) {
      double call = Samples.millisOf(() -> site.admin(connection, "DELETE", path, "").expect(204));
      site.expectEverywhere(sample, 401);
      VoidRun.unlessSoon("the sweep", () -> redis.exists(index) == 0);
      double longest = site.store().longestCallMillis();
      report.add(
          text("Ending a tenant's %,d sessions", count),
          text(
              "answers in %.0f ms, none of %,d tried is admitted afterwards; longest Redis call %.1f ms",
              call, sample.size(), longest),
          "at once; no call over 50 ms",
          longest <= 50);
    }
  }

  /** Puts the small store (0) or the large one (1) where the services look. */
  private void show(int size) {
    if (size != showing) {
      redis.swapdb(0, 1);
      showing = size;
    }
  }
}
