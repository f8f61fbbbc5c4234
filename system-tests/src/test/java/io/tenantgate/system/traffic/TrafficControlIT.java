package io.tenantgate.system.traffic;

import static io.tenantgate.system.harness.Timing.inParallel;
import static io.tenantgate.system.harness.Timing.letPass;
import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.deploy.service.Service;
import io.tenantgate.system.harness.Admin;
import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.CookieJar;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.EchoApp;
import io.tenantgate.system.harness.Json;
import io.tenantgate.system.harness.Response;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class TrafficControlIT {
  final Deployment deployment = Deployment.shared();
  final Tenant acme = deployment.newTenant();
  final User alice = acme.addUser("alice");
  final Client client = alice.signIn();
  final Admin admin = deployment.admin();
  final String home = Ops.poolOf(deployment, acme);
  @AutoClose final EchoApp other = new EchoApp();
  final String otherPool = deployment.newPool(other);

  /** Visitors are placed by address as users are by id, and cost no password hash. */
  @Test
  void raisingACanaryOnlyAddsToIt() {
    acme.change("{routing: {rules: [{path: '/**', public: true}]}}");
    List<Client> visitors = Stream.generate(deployment::newClient).limit(200).toList();
    visitors.forEach(visitor -> visitor.cookies().set(CookieJar.TENANT, acme.id()));

    weigh(10);
    List<Client> first = onCanary(visitors, deployment.gateway());
    assertThat(first).hasSizeBetween(4, 45);
    assertThat(onCanary(visitors, deployment.gateways().get(1))).isEqualTo(first);

    weigh(20);
    assertThat(onCanary(visitors, deployment.gateway()))
        .containsAll(first)
        .hasSizeBetween(first.size() + 1, 70);
  }

  @Test
  void aUserStaysOnThePoolThatExplainNamesOnEveryDeviceAndGateway() {
    weigh(50);
    for (User user : List.of(alice, acme.addUser("bob"), acme.addUser("carol"))) {
      EchoApp app =
          explain("path=/&username=" + user.username()).text("/pool").equals(home)
              ? acme.app()
              : other;
      for (Service gateway : deployment.gateways()) {
        assertThat(user.signIn().via(gateway).get("/")).cameFrom(app);
      }
    }
  }

  @Test
  void aRuleSendsAPathToAnotherPoolAndExplainSaysSo() {
    Ops.change(
        acme,
        "{routing: {rules: [{path: '/reports/**', methods: ['POST'], roles: ['boss']}, {path: '/reports/**', pool: '%s'}]}}"
            .formatted(otherPool));

    assertThat(client.get("/reports/1")).cameFrom(other);
    assertThat(explain("username=alice&path=/reports/1"))
        .hasText("/decision", "allow")
        .hasJson("/ruleIndex", "1")
        .hasText("/pool", otherPool);
    assertThat(client.get("/reportsx")).cameFrom(acme.app());
    assertThat(explain("username=alice&path=/reportsx")).hasText("/pool", home);
    assertThat(client.request("POST", "/reports/1").send()).isProblem(403, "forbidden");
    assertThat(
            client
                .request("GET", "/reports/1")
                .header("X_HTTP_Method_Override", "put, post")
                .send())
        .isProblem(403, "forbidden");
    assertThat(explain("username=alice&method=POST&path=/reports/1"))
        .hasText("/decision", "deny")
        .hasText("/reason", "forbidden")
        .hasText("/rule/roles/0", "boss");
    assertThat(explain("path=/")).hasText("/decision", "sign_in");
  }

  @Test
  void aTenantsHostSelectsItAndMustAgreeWithTheSession() {
    String host = acme.id() + ".example";
    Client stranger = deployment.newTenant().addUser("bob").signIn();
    Ops.change(
        acme, "{routing: {hosts: ['%s'], rules: [{path: '/open', public: true}]}}".formatted(host));

    assertThat(client.request("GET", "/").header("Host", host).sendRaw()).cameFrom(acme.app());
    assertThat(acme.app().last().header("X-Forwarded-Host")).isEqualTo(host);
    assertThat(stranger.request("GET", "/").header("Host", host).sendRaw())
        .isProblem(403, "tenant_mismatch");
    assertThat(deployment.newClient().request("GET", "/open").header("Host", host).sendRaw())
        .cameFrom(acme.app());
    assertThat(
            deployment
                .newClient()
                .request("GET", "/auth/login")
                .header("Host", host)
                .sendRaw()
                .body())
        .contains("value=\"" + acme.id() + "\"");
  }

  @Test
  void maintenanceShowsAPageAndKeepsSessions() {
    Ops.change(acme, "{status: 'maintenance'}");

    assertThat(client.get("/")).isProblem(503, "maintenance").hasHeader("Retry-After", "60");
    Response page = client.navigate("/");
    assertThat(page).hasStatus(503).hasHeader("Retry-After", "60").setsNoCookie();
    assertThat(page.body()).startsWith("<!doctype html>").containsIgnoringCase("maintenance");
    assertThat(acme.app().received()).isEmpty();

    Ops.change(acme, "{status: 'active'}");
    assertThat(client.get("/")).cameFrom(acme.app());
  }

  @Test
  void suspensionEndsSessionsForGood() {
    acme.change("{status: 'suspended'}");
    assertThat(client.get("/")).isProblem(403, "tenant_suspended");

    Ops.change(acme, "{status: 'active'}");
    assertThat(client.get("/")).isUnauthenticated();
    assertThat(alice.signIn().get("/")).cameFrom(acme.app());
  }

  @Test
  void ofTwoEditsFromTheSameReadingOneWins() {
    String etag = admin.get(acme.path()).headers().get("ETag");
    assertThat(
            inParallel(
                2,
                i ->
                    admin
                        .request("PATCH", acme.path())
                        .json("{routing: {maxConcurrent: " + (i + 5) + "}}")
                        .header("If-Match", etag)
                        .send()
                        .status()))
        .containsExactlyInAnyOrder(200, 412);

    String pool = "/pools/" + otherPool;
    String poolEtag = admin.get(pool).headers().get("ETag");
    admin
        .put(pool, Json.object("servers", List.of(other.url()), "healthPath", "/health"))
        .expect(200);
    assertThat(admin.request("DELETE", pool).header("If-Match", poolEtag).send())
        .isProblem(412, "precondition_failed");
  }

  @Test
  void aChangeIsRolledBackFromTheHistory() {
    acme.moveTo(otherPool).change("{routing: {rateLimit: {perSecond: 1}}}");
    List<JsonNode> history = admin.list(acme.path() + "/routing/history");
    assertThat(history)
        .extracting(version -> version.at("/routing/targets/0/pool").asString())
        .containsExactly(otherPool, otherPool, home);

    Response undone = admin.post(acme.path() + "/routing/rollback", "{}").expect(200);
    assertThat(undone.json().get("routing").toString())
        .isEqualTo(history.get(1).get("routing").toString());

    admin
        .post(
            acme.path() + "/routing/rollback",
            Json.object("revision", history.get(2).get("revision")))
        .expect(200);
    letPass(Ops.PROMISED_DELAY);
    deployment
        .gateways()
        .forEach(gateway -> assertThat(client.via(gateway).get("/")).cameFrom(acme.app()));
  }

  private void weigh(int percent) {
    Ops.change(
        acme,
        String.format(
            Locale.ROOT,
            "{routing: {targets: [{pool: '%s', weight: %d}, {pool: '%s', weight: %d}]}}",
            home,
            100 - percent,
            otherPool,
            percent));
  }

  private List<Client> onCanary(List<Client> clients, Service gateway) {
    return clients.stream()
        .filter(
            each -> other.url().equals(each.via(gateway).get("/").expect(200).header("X-Echo-App")))
        .toList();
  }

  private Response explain(String query) {
    return admin.get(acme.path() + "/routing/explain?" + query).expect(200);
  }
}
