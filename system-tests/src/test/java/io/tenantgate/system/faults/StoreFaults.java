package io.tenantgate.system.faults;

import static io.tenantgate.system.faults.Fault.ALL;
import static io.tenantgate.system.faults.Fault.SIGNED_IN;
import static io.tenantgate.system.harness.Timing.eventually;
import static io.tenantgate.system.harness.Timing.letPass;
import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.system.faults.History.Kind;
import io.tenantgate.system.faults.History.Trait;
import io.tenantgate.system.harness.Admin;
import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Inspector;
import io.tenantgate.system.harness.StoreTrouble;
import io.tenantgate.system.harness.Tenant;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What happens to stores in ordinary operation, and what one tenant can do to the others. */
final class StoreFaults {
  private static final Set<Trait> UNNOTICED =
      Set.of(Trait.SIGNED_IN_TRAFFIC_FLOWS, Trait.NOTHING_FAILS);
  private static final Set<Trait> BRIEF = Set.of(Trait.AN_AUTH_SERVICE_SERVES);

  private final Rig rig;
  private final Workload workload;
  private final StoreTrouble trouble;
  private final Inspector stores;
  private final Admin admin;
  private final Tenant large;

  StoreFaults(Rig rig, Workload workload) {
    this.rig = rig;
    this.workload = workload;
    trouble = new StoreTrouble(rig.deployment);
    stores = rig.deployment.inspect();
    admin = rig.deployment.admin();
    large = rig.deployment.newTenant();
  }

  List<Fault> all() {
    var disable = new AtomicReference<Runnable>();
    return List.of(
        Fault.of("Session index evicted", () -> trouble.evictIndex(workload.tenants.get(0)), ALL),
        Fault.of(
            "Redis full",
            () -> rig.untilMended(trouble.fillRedis()),
            Set.of(Trait.SIGNED_IN_TRAFFIC_FLOWS, Trait.REVOCATIONS_SUCCEED)),
        Fault.of(
            "Redis's connections silent",
            () -> rig.nodes().forEach(node -> node.redis().silence()),
            Set.of(Trait.RECONNECTS)),
        Fault.of("Failover while the purge hangs", trouble::promoteRedis, BRIEF)
            .after(this::hangPurge),
        Fault.of(
                "Revocation repeated, gateway cut off",
                () -> {
                  rig.gateways.get(1).redis().cut();
                  disable.get().run();
                },
                Fault.NOTHING)
            .after(
                () ->
                    disable.set(
                        workload.revocations.prepare("erin", Revocations.Way.DISABLE_TWICE))),
        Fault.of("MySQL read-only", () -> rig.untilMended(trouble.makeMysqlReadOnly()), SIGNED_IN),
        Fault.of(
            "80 revocations wait for a lagging gateway", this::revokeBehindALaggard, UNNOTICED),
        Fault.of(
            "Auth service frozen with the revision lock",
            this::freezeWithTheRevisionLock,
            Fault.ALL_BUT_LOCKED),
        Fault.of("Tenant suspended during its import", this::suspend, UNNOTICED)
            .after(this::beginImport),
        Fault.of(
                "Tenant with 100,000 users deleted",
                () -> inBackground(() -> admin.delete(large.path())),
                Set.of(Trait.SIGNED_IN_TRAFFIC_FLOWS, Trait.NOTHING_FAILS, Trait.NOBODY_WAITS))
            .after(
                () ->
                    eventually(
                        () ->
                            assertThat(
                                    admin
                                        .get(large.path() + "/users?limit=1")
                                        .json()
                                        .path("total")
                                        .asInt())
                                .isPositive())),
        // Last, since a build that keeps these connections could write nothing afterwards.
        Fault.of(
            "Connections left on a read-only MySQL",
            trouble::strandMysqlConnections,
            Set.of(Trait.SIGNED_IN_TRAFFIC_FLOWS, Trait.RECONNECTS)));
  }

  /** For a deployment that has been {@link #grow grown}. */
  List<Fault> atScale() {
    String client = "/tenants/copy-0/clients/busy";
    return List.of(
        Fault.of(
                "Client with 2,100 tokens deleted",
                () -> admin.delete(client).expect(204),
                UNNOTICED)
            .after(() -> addTokens(client)),
        Fault.of("Failover with 50,000 endings", trouble::promoteRedis, BRIEF)
            .after(this::addEndings));
  }

  /** Run it before the workload, since rebuilding the routing table is an outage of its own. */
  static void grow(Rig rig) {
    Tenant original = rig.deployment.newTenant();
    new StoreTrouble(rig.deployment).copyTenant(original, 100_000);
    Client client = original.addUser("alice").signIn();
    eventually(() -> original.change("{name: 'grown'}"));
    letPass(Duration.ofSeconds(10));
    rig.gateways.forEach(node -> eventually(() -> client.via(node.service()).get("/").expect(200)));
  }

  private void hangPurge() {
    rig.untilMended(stores.hold("LOCK TABLES provider_session WRITE"));
    letPass(Duration.ofSeconds(3));
  }

  private void revokeBehindALaggard() {
    rig.untilMended(trouble.lagBehind());
    var mended = new AtomicBoolean();
    rig.untilMended(() -> mended.set(true));
    for (int i = 0; i < 80; i++) {
      String sessions = large.path() + "/sessions?username=user" + i;
      inBackground(
          () -> {
            while (!mended.get()) {
              admin.delete(sessions);
            }
          });
    }
  }

  /**
   * Lets writes queue for the lock at both services, so that the frozen one gets it in its turn.
   */
  private void freezeWithTheRevisionLock() {
    Runnable release = stores.hold("SELECT * FROM config_revision FOR UPDATE");
    for (int i = 0; i < 4; i++) {
      Admin either = Admin.withToken(rig.gateway(i / 2).url(), rig.deployment.adminToken());
      String pool = "/pools/" + rig.deployment.uniqueName("queued");
      inBackground(() -> either.put(pool, Map.of("servers", List.of(large.app().url()))));
    }
    letPass(Duration.ofMillis(400));
    rig.auth(1).freeze();
    release.run();
  }

  private void beginImport() {
    String file =
        IntStream.range(0, 100_000)
            .mapToObj(i -> "user" + i)
            .collect(Collectors.joining("\n", "username\n", "\n"));
    inBackground(
        () -> admin.request("POST", large.path() + "/users/import").body("text/csv", file).send());
    eventually(() -> assertThat(stores.uncommittedUsers(large)).isPositive());
  }

  private void suspend() {
    inBackground(
        () ->
            workload.recorder.record(
                Kind.REVOKE,
                large.id(),
                0,
                () -> admin.patch(large.path(), "{status: 'suspended'}")));
  }

  private void addTokens(String client) {
    admin.put(client, "{protocol: 'oidc', redirectUris: ['https://app.example/']}").expect(201);
    stores
        .sql(
            "INSERT INTO oauth_token SELECT 'copy-0', RPAD(CONCAT(n, '-'), 43, 'a'), 'ACCESS', 'busy', n, '{}', FALSE, 0, 99999999999999 FROM "
                + StoreTrouble.numbers(2100))
        .update();
  }

  private void addEndings() {
    stores
        .sql(
            "INSERT INTO ended_session SELECT CONCAT('copy-', n), n, LPAD(n, 22, 'a'), 0, 99999999999999 FROM "
                + StoreTrouble.numbers(50_000))
        .update();
  }

  private static void inBackground(Runnable call) {
    new Thread(call).start();
  }
}
