package io.tenantgate.benchmark.row;

import static io.tenantgate.benchmark.row.Report.text;

import io.tenantgate.benchmark.load.Bystander;
import io.tenantgate.benchmark.load.VoidRun;
import io.tenantgate.benchmark.rig.Seeder;
import io.tenantgate.benchmark.rig.Site;
import io.tenantgate.benchmark.rig.Store;
import io.tenantgate.common.session.SessionId;
import io.tenantgate.common.store.RedisKeys;
import io.tenantgate.deploy.process.Ports;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;

/** How long requests are refused after a failover, with 50,000 endings in as many tenants. */
final class Failover {
  private static final int ENDINGS = 50_000;

  private Failover() {}

  static void measure(Site site, Report report) {
    Seeder seeder = new Seeder(site.store());
    List<String> cookies = seeder.cookies(site.tenants(), 200);
    site.expectEverywhere(cookies, 200);
    site.sql(
        "INSERT INTO ended_session SELECT CONCAT('tenant-', LPAD(seq, 5, '0')), seq, LPAD(seq, 22, 'a'), 0, 99999999999999 FROM seq_1_to_"
            + ENDINGS);
    measure(site, cookies, "none", report);
    // The auth service replays once more after three seconds, which would end the next sessions.
    LockSupport.parkNanos(5_000_000_000L);

    List<SessionId> lost =
        IntStream.rangeClosed(1, ENDINGS)
            .mapToObj(n -> new SessionId(Seeder.tenantId(n), text("%22d", n).replace(' ', 'a')))
            .toList();
    seeder.store(lost, 1);
    measure(site, cookies, "all", report);
    VoidRun.unless(
        site.store().commands().exists(lost.stream().map(RedisKeys::session).toArray(String[]::new))
            == 0,
        "an ended session is back");
    site.sql("DELETE FROM ended_session");
  }

  private static void measure(Site site, List<String> cookies, String lost, Report report) {
    List<Bystander> bystanders =
        site.gateways().stream()
            .map(gateway -> Bystander.browsing(gateway.port(), cookies))
            .toList();
    long promoted = promote(site.store());
    LockSupport.parkNanos(1_000_000_000L);
    VoidRun.unlessSoon(
        "the recovery",
        () ->
            bystanders.stream()
                .allMatch(each -> System.nanoTime() - each.lastFailure() > 2_000_000_000L));
    bystanders.forEach(Bystander::close);
    VoidRun.unless(
        bystanders.stream().allMatch(each -> each.failures() > 0),
        "a gateway did not notice the failover");
    double seconds =
        bystanders.stream().mapToLong(each -> each.lastFailure() - promoted).max().orElseThrow()
            / 1e9;
    report.add(
        text("A failover with %,d recent endings, %s of them lost", ENDINGS, lost),
        text("both gateways serve after %.2f s", seconds),
        "within 2 s",
        seconds <= 2);
  }

  /** Makes Redis a replica and promotes it, which gives it a new replication id. */
  private static long promote(Store store) {
    try (var master = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      store.commands().replicaof(Ports.LOOPBACK, master.getLocalPort());
      store.commands().replicaofNoOne();
      return System.nanoTime();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
