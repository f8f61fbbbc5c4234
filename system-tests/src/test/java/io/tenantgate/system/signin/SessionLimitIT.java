package io.tenantgate.system.signin;

import static io.tenantgate.system.harness.Timing.eventually;
import static io.tenantgate.system.harness.Timing.inParallel;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Response;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** How many devices one person may be signed in on. */
class SessionLimitIT {
  final Deployment deployment = Deployment.shared();
  final Tenant acme = deployment.newTenant();
  final User alice = acme.addUser("alice");

  @Test
  void parallelSignInsOverTwoAuthServicesLeaveExactlyTheLimit() {
    acme.change("{sessions: {maxPerUser: 3}}");
    List<Client> devices =
        inParallel(
            20,
            i -> {
              Client device = newDevice(i);
              device.signIn(alice).expect(200);
              return device;
            });

    assertThat(devices).filteredOn(device -> device.get("/").status() == 200).hasSize(3);
    assertThat(acme.sessions()).hasSize(3);
  }

  @Test
  void parallelSignInsPastARefusingLimitAreTurnedAway() {
    acme.change("{sessions: {maxPerUser: 3, onLimit: 'refuse'}}");
    List<Response> answers = inParallel(20, i -> newDevice(i).signIn(alice));

    assertThat(answers)
        .filteredOn(answer -> answer.status() != 200)
        .hasSize(17)
        .allSatisfy(answer -> assertThat(answer).isProblem(409, "session_limit"));
    assertThat(acme.sessions()).hasSize(3);
  }

  @Test
  void theLeastRecentlyUsedDeviceIsToldWhyAndForgotten() {
    acme.change("{sessions: {maxPerUser: 2}}");
    Client desk = alice.signIn();
    Client phone = alice.signInRemembered();
    eventually(
        () -> {
          desk.get("/").expect(200);
          List<JsonNode> sessions = acme.sessions();
          assertThat(lastSeen(sessions, desk)).isAfter(lastSeen(sessions, phone));
        });

    alice.signIn();

    assertThat(desk.get("/")).cameFrom(acme.app());
    assertThat(phone.copy().get("/")).isProblem(401, "session_replaced");
    String page = requireNonNull(phone.copy().navigate("/").header("Location"));
    assertThat(phone.copy().navigate(page).body()).contains("signed in elsewhere");
    assertThat(phone.closeBrowser().get("/")).isUnauthenticated();
    assertThat(acme.rememberedDevices()).isZero();
  }

  @Test
  void aRefusingLimitLetsTheSameBrowserSignInAgainAndFreesItsPlaceAtSignOut() {
    acme.change("{sessions: {maxPerUser: 1, onLimit: 'refuse'}}");
    Client desk = alice.signIn();
    assertThat(alice.trySignIn()).isProblem(409, "session_limit");

    desk.signIn(alice).expect(200);
    desk.signOut().expect(204);

    assertThat(alice.trySignIn()).hasStatus(200);
  }

  private Client newDevice(int number) {
    return deployment.newClient().via(deployment.gateways().get(number % 2));
  }

  private static Instant lastSeen(List<JsonNode> sessions, Client device) {
    return sessions.stream()
        .filter(session -> session.required("ip").asString().equals(device.address()))
        .map(session -> Instant.parse(session.required("lastSeenAt").asString()))
        .findFirst()
        .orElseThrow();
  }
}
