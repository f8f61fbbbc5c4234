package io.tenantgate.benchmark.row;

import static io.tenantgate.benchmark.row.Report.text;

import io.tenantgate.benchmark.rig.Rig;
import io.tenantgate.benchmark.rig.Seeder;
import io.tenantgate.benchmark.rig.Store;
import io.tenantgate.common.tenant.PublishedTenant;
import java.util.List;

/** What a session and its index entries add to Redis's memory. */
final class SessionMemory {
  private static final int SESSIONS = 50_000;
  private static final String SETTING = "hash-max-ziplist-value";

  private SessionMemory() {}

  static void measure(Rig rig, Report report) {
    measure(rig, report, "1024", "the launcher's");
    measure(rig, report, "64", "Redis's default");
  }

  private static void measure(Rig rig, Report report, String value, String whose) {
    try (Store store = rig.store("memory-" + value)) {
      // The log's buffers would be counted too.
      store.commands().configSet("appendonly", "no");
      store.commands().configSet(SETTING, value);
      Seeder seeder = new Seeder(store);
      // Few tenants, because Redis packs a small index much more tightly than a large one.
      List<PublishedTenant> tenants = seeder.publish(10, rig.pool());
      long before = store.figure("used_memory");
      seeder.sessions(tenants, SESSIONS, session -> {});
      long each = (store.figure("used_memory") - before) / SESSIONS;
      report.add(
          text("Redis memory per session, `%s %s` (%s)", SETTING, value, whose),
          text("%,d bytes", each),
          "under 1 KB",
          each < 1024);
    }
  }
}
