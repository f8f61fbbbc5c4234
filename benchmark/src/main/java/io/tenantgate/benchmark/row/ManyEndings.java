package io.tenantgate.benchmark.row;

import static io.tenantgate.benchmark.row.Report.text;

import io.lettuce.core.Limit;
import io.lettuce.core.Range;
import io.tenantgate.benchmark.load.Bystander;
import io.tenantgate.benchmark.load.Samples;
import io.tenantgate.benchmark.load.VoidRun;
import io.tenantgate.benchmark.rig.Seeder;
import io.tenantgate.benchmark.rig.SimulatedFollower;
import io.tenantgate.benchmark.rig.Site;
import io.tenantgate.common.session.SessionId;
import io.tenantgate.common.store.Change;
import io.tenantgate.common.store.RedisKeys;
import io.tenantgate.deploy.service.Service;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** 2,000 endings a second for a minute, while one gateway restarts and the other pauses. */
final class ManyEndings {
  private static final int RATE = 2000;
  private static final int SECONDS = 60;

  private final Site site;
  private final String announce;
  private final String enforce;
  private final List<SimulatedFollower> followers;

  private ManyEndings(Site site) {
    this.site = site;
    announce = site.store().load("announce.lua");
    enforce = site.store().load("enforce.lua");
    followers = Stream.generate(() -> new SimulatedFollower(site.store())).limit(48).toList();
  }

  static void measure(Site site, Report report) {
    Seeder seeder = new Seeder(site.store());
    List<String> others = seeder.cookies(site.tenants(), 200);
    List<Seeder.Seeded> victims = new ArrayList<>();
    seeder.sessions(site.tenants(), RATE * SECONDS, victims::add);
    List<String> sample =
        IntStream.range(0, 1000)
            .mapToObj(n -> victims.get(n * victims.size() / 1000).cookies())
            .toList();
    site.expectEverywhere(sample, 200);

    ManyEndings row = new ManyEndings(site);
    double calm = row.readingsDuring(() -> row.end(victims.subList(0, RATE), RATE / 10));
    List<Bystander> bystanders = new ArrayList<>();
    long commands = site.store().figure("total_commands_processed");
    var ending =
        CompletableFuture.supplyAsync(() -> row.readingsDuring(() -> row.end(victims, RATE)));
    long start = System.nanoTime();
    row.disturb(others, bystanders);
    double busy = ending.join();
    double seconds = (System.nanoTime() - start) / 1e9;
    commands = site.store().figure("total_commands_processed") - commands;
    bystanders.forEach(Bystander::close);

    String last =
        site.store()
            .commands()
            .xrevrange(RedisKeys.FEED, Range.unbounded(), Limit.from(1))
            .get(0)
            .getId();
    LockSupport.parkNanos(Change.LEASE.toNanos());
    site.expectEverywhere(sample, 401);
    VoidRun.unless(
        row.followers.stream().allMatch(each -> each.position().equals(last)),
        "a follower has not caught up");
    row.followers.forEach(SimulatedFollower::stop);
    int failures = bystanders.stream().mapToInt(Bystander::failures).sum();
    report.add(
        text(
            "%,.0f endings a second, 50 followers, a restart and a pause",
            victims.size() / seconds),
        text(
            "%d of %,d other requests failed; all caught up",
            failures, bystanders.stream().mapToInt(Bystander::calls).sum()),
        "none fails",
        failures == 0);
    report.add(
        "Readings of the feed by each follower",
        text(
            "%.0f/s, against %.0f/s at a tenth of the endings; %,.0f Redis commands a second in all",
            busy, calm, commands / seconds),
        "does not grow with the endings",
        busy < 1.5 * calm);
  }

  private void disturb(List<String> cookies, List<Bystander> bystanders) {
    Service restarting = site.gateways().get(0);
    Service pausing = site.gateways().get(1);
    bystanders.add(Bystander.browsing(restarting.port(), cookies));
    bystanders.add(Bystander.browsing(pausing.port(), cookies));
    LockSupport.parkNanos(5_000_000_000L);
    bystanders.get(0).close();
    restarting.stop();
    restarting.launch();
    pausing.freeze();
    LockSupport.parkNanos(5_000_000_000L);
    pausing.thaw();
    restarting.awaitReady();
    bystanders.add(Bystander.browsing(restarting.port(), cookies));
  }

  /** Each follower's readings a second. */
  private double readingsDuring(Runnable work) {
    long before = readings();
    double millis = Samples.millisOf(work);
    return (readings() - before) * 1000 / millis / followers.size();
  }

  private long readings() {
    return followers.stream().mapToLong(SimulatedFollower::readings).sum();
  }

  /** Each ending is a call of its own, as if it came from its own auth service. */
  private void end(List<Seeder.Seeded> sessions, int rate) {
    long start = System.nanoTime();
    for (int n = 0; n < sessions.size(); n++) {
      LockSupport.parkNanos(start + n * 1_000_000_000L / rate - System.nanoTime());
      SessionId id = sessions.get(n).id();
      var unused = site.store().run(enforce, List.of(RedisKeys.session(id)), List.of(0));
      var announced = site.store().run(announce, List.of(RedisKeys.FEED), List.of(Change.of(id)));
      if (n == sessions.size() - 1) {
        announced.toCompletableFuture().join();
      }
    }
  }
}
