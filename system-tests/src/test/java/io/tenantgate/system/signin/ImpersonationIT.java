package io.tenantgate.system.signin;

import static io.tenantgate.system.harness.Timing.throughout;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.EchoApp;
import io.tenantgate.system.harness.Json;
import io.tenantgate.system.harness.Response;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** An admin in a user's place. */
class ImpersonationIT {
  static final String ROUTE = "/auth/api/impersonation";

  final Deployment deployment = Deployment.shared();
  final Tenant acme = deployment.newTenant();
  final User alice = acme.addUser("alice");
  final User boss = acme.addUser("boss", "admin");
  final Client desk = boss.signInRemembered();

  @Test
  void theApplicationSeesBothPeopleAndThereIsAWayBack() {
    assertThat(impersonate(desk, alice, false))
        .hasStatus(200)
        .hasText("/username", "alice")
        .hasText("/impersonator", acme.id() + "#boss");
    assertThat(desk.request("POST", "/").send()).cameFrom(acme.app());
    EchoApp.Received request = acme.app().last();
    assertThat(request.header("X-Identity-User")).isEqualTo("alice");
    assertThat(request.header("X-Identity-Roles")).isEmpty();
    assertThat(request.header("X-Identity-Impersonator")).isEqualTo(acme.id() + "%23boss");
    String claims = requireNonNull(request.header("X-Identity-Assertion")).split("\\.", 3)[1];
    assertThat(
            Json.of(new String(Base64.getUrlDecoder().decode(claims), UTF_8))
                .required("act")
                .toString())
        .contains(boss.id());
    Client kept = desk.copy();

    assertThat(desk.withCsrf("DELETE", ROUTE).send()).hasStatus(200).hasText("/username", "boss");

    desk.get("/").expect(200);
    assertThat(acme.app().last().header("X-Identity-Impersonator")).isNull();
    assertThat(kept.get("/")).isUnauthenticated();
    assertThat(deployment.admin().list(acme.path() + "/audit?type=impersonation_started"))
        .singleElement()
        .asString()
        .contains("ticket 7", acme.id() + "#boss");
    assertThat(deployment.admin().list(acme.path() + "/audit?type=impersonation_ended")).hasSize(1);
  }

  @Test
  void itNeedsAnAdminOfThatTenantAReasonAndAFreshSignIn() {
    assertThat(impersonate(alice.signIn(), boss, false)).isProblem(403, "forbidden");
    assertThat(impersonate(desk, deployment.newTenant().addUser("bob"), false))
        .isProblem(404, "not_found");
    assertThat(desk.withCsrf("POST", ROUTE).json("{username: 'alice', reason: ' '}").send())
        .isInvalid("reason");
    assertThat(desk.request("POST", ROUTE).json("{username: 'alice', reason: 'r'}").send())
        .isProblem(403, "csrf");

    desk.closeBrowser().get("/").expect(200);
    assertThat(impersonate(desk, alice, false)).isProblem(401, "reauthentication_required");
  }

  @Test
  void itLastsAnHourAtMost() {
    acme.change("{sessions: {idleTimeout: '8h'}}");
    impersonate(boss.signIn(), alice, false).expect(200);

    JsonNode session = deployment.admin().list(acme.path() + "/sessions?username=alice").get(0);
    assertThat(session.required("impersonator").asString()).isEqualTo(acme.id() + "#boss");
    assertThat(Instant.parse(session.required("expiresAt").asString()))
        .isBefore(Instant.now().plus(Duration.ofHours(1)));
  }

  @Test
  void readOnlyRefusesWhatCouldChangeSomething() {
    impersonate(desk, alice, true).expect(200);

    assertThat(desk.get("/")).cameFrom(acme.app());
    assertThat(desk.request("POST", "/").send()).isProblem(403, "forbidden");
    assertThat(desk.request("GET", "/").header("X-HTTP-Method-Override", "DELETE").send())
        .isProblem(403, "forbidden");
    assertThat(desk.withCsrf("DELETE", ROUTE).send()).hasStatus(200);
  }

  @Test
  void itCannotNestOrChangeCredentials() {
    User deputy = acme.addUser("deputy", "admin");
    impersonate(desk, deputy, false).expect(200);

    assertThat(impersonate(desk, alice, false)).isProblem(403, "forbidden");
    assertThat(
            desk.withCsrf("POST", "/auth/api/me/password")
                .json(Json.object("current", deputy.password(), "new", "a new and long password"))
                .send())
        .isProblem(403, "forbidden");
    assertThat(desk.admin().patch(deputy.path(), "{password: 'a new and long password'}"))
        .isProblem(403, "forbidden");
    assertThat(desk.admin().post(acme.path() + "/api-keys", "{name: 'later'}"))
        .isProblem(403, "forbidden");
    assertThat(desk.admin().patch(acme.path(), "{signIn: {basic: true}}"))
        .isProblem(403, "forbidden");
  }

  @Test
  void itDoesNotCountAgainstTheTargetsLimit() {
    acme.change("{sessions: {maxPerUser: 1, onLimit: 'refuse'}}");
    Client own = alice.signIn();
    impersonate(desk, alice, false).expect(200);
    assertThat(own.get("/")).cameFrom(acme.app());

    own.signOut().expect(204);
    alice.signIn();

    assertThat(desk.get("/")).cameFrom(acme.app());
  }

  @ParameterizedTest
  @ValueSource(strings = {"alice", "boss"})
  void itEndsWhenEitherPersonIsRevoked(String revoked) {
    impersonate(desk, alice, false).expect(200);
    deployment.gateways().forEach(gateway -> desk.via(gateway).get("/").expect(200));

    deployment.admin().delete(acme.path() + "/sessions?username=" + revoked).expect(204);

    deployment
        .gateways()
        .forEach(gateway -> assertThat(desk.via(gateway).get("/")).isUnauthenticated());
    assertThat(desk.me()).isUnauthenticated();
  }

  @Test
  void onceItIsOverTheSignInPageSaysWhoYouAreAgain() {
    impersonate(desk, alice, false).expect(200);
    alice.change("{status: 'disabled'}");

    Response page = desk.navigate(requireNonNull(desk.navigate("/profile").header("Location")));

    assertThat(page.expect(200).body()).contains("signed in as boss");
    assertThat(desk.me()).hasText("/username", "boss");
  }

  @Test
  void workingAsTheTargetKeepsTheActorsSessionAlive() {
    acme.change("{sessions: {idleTimeout: '3s'}}");
    Client device = boss.signIn();
    impersonate(device, alice, false).expect(200);

    throughout(Duration.ofSeconds(5), () -> device.get("/").expect(200));

    assertThat(device.withCsrf("DELETE", ROUTE).send()).hasText("/username", "boss");
  }

  @Test
  void aPlatformAdminEntersWithoutPlatformRightsUntilTheTenantSwitchesItOff() {
    User operator = deployment.platform().addUser(deployment.uniqueName("operator"), "admin");
    User ops = deployment.platform().addUser(deployment.uniqueName("ops"), "ops");
    assertThat(impersonate(ops.signIn(), alice, false)).isProblem(403, "forbidden");
    Client console = operator.signIn();
    assertThat(impersonate(console, ops, false)).isProblem(403, "forbidden");

    impersonate(console, boss, false).expect(200);
    assertThat(console.get("/")).cameFrom(acme.app());
    assertThat(console.admin().get("/pools")).isProblem(403, "forbidden");

    desk.admin().patch(acme.path(), "{signIn: {platformImpersonation: false}}").expect(200);
    assertThat(console.get("/")).isUnauthenticated();
    assertThat(console.withCsrf("DELETE", ROUTE).send()).hasText("/tenant", "platform");
    assertThat(impersonate(console, alice, false)).isProblem(403, "forbidden");
  }

  private static Response impersonate(Client device, User target, boolean readOnly) {
    return device
        .withCsrf("POST", ROUTE)
        .json(
            Json.object(
                "tenant",
                target.tenant(),
                "username",
                target.username(),
                "reason",
                "ticket 7",
                "readOnly",
                readOnly))
        .send();
  }
}
