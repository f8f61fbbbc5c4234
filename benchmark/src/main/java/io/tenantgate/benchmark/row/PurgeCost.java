package io.tenantgate.benchmark.row;

import static io.tenantgate.benchmark.row.Report.text;

import io.tenantgate.benchmark.load.VoidRun;
import io.tenantgate.benchmark.rig.Site;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/** What the purge costs with 100,000 tenants, each of which has an audit event and a device. */
final class PurgeCost {
  static final Duration INTERVAL = Duration.ofSeconds(2);
  private static final int RUNS = 4;
  private static final String TENANT = "CONCAT('tenant-', LPAD(seq, 5, '0'))";
  private static final String EACH = " FROM seq_1_to_" + (LargeTable.TENANTS - 1);

  private PurgeCost() {}

  static void measure(Site site, Report report) {
    addEvents(site, "LOWER(LPAD(HEX(UNIX_TIMESTAMP() * 1000000), 16, '0'))");
    site.sql(
        "INSERT INTO remember_me SELECT "
            + TENANT
            + ", seq, seq, 1, '', NULL, '', seq, '', '', 0, 0, 99999999999999, NULL"
            + EACH);
    long statements = status(site, "Com_delete");
    long rows = status(site, "Rows_read");
    LockSupport.parkNanos(INTERVAL.toNanos() * RUNS);
    statements = (status(site, "Com_delete") - statements) / RUNS;
    rows = (status(site, "Rows_read") - rows) / RUNS;

    long before = status(site, "Com_delete");
    addEvents(site, "LPAD(1, 16, '0')");
    VoidRun.unlessSoon(
        "the purge",
        () -> site.sql("SELECT 1 FROM audit_event WHERE event_id < '00001' LIMIT 1").isEmpty());
    report.add(
        "The purge, 100,000 tenants",
        text(
            "%d statements and %d rows read with nothing expired; %d statements for 100,000 old events",
            statements, rows, status(site, "Com_delete") - before),
        "follows what has expired",
        statements < 100 && rows < 1000);
  }

  private static void addEvents(Site site, String time) {
    site.sql(
        "INSERT INTO audit_event SELECT "
            + TENANT
            + ", CONCAT("
            + time
            + ", seq), 'sign_out', NULL, NULL, '', '', '{}'"
            + EACH);
  }

  private static long status(Site site, String name) {
    return Long.parseLong(site.sql("SHOW GLOBAL STATUS LIKE '" + name + "'").get(0));
  }
}
