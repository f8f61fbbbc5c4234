package io.tenantgate.system.signin;

import static io.tenantgate.system.harness.Timing.eventually;
import static io.tenantgate.system.harness.Timing.letPass;
import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Json;
import io.tenantgate.system.harness.Response;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** What users do to their own account. */
class OwnAccountIT {
  static final String SESSIONS = "/auth/api/me/sessions";

  final Deployment deployment = Deployment.shared();
  final Tenant acme = deployment.newTenant();
  final User alice = acme.addUser("alice");
  final Client desk = alice.signIn();
  final Client phone = alice.signInRemembered();

  @Test
  void aUserListsAndEndsHerOwnDevicesAndNobodyElses() {
    Client bob = acme.addUser("bob").signIn();
    List<JsonNode> own = desk.get(SESSIONS).items();
    assertThat(Json.each("ip", own)).containsExactlyInAnyOrder(desk.address(), phone.address());
    JsonNode other =
        own.stream()
            .filter(each -> !each.required("current").asBoolean())
            .findFirst()
            .orElseThrow();
    assertThat(other.required("remembered").asBoolean()).isTrue();
    String path = SESSIONS + "/" + other.required("id").asString();

    assertThat(bob.withCsrf("DELETE", path).send()).isProblem(404, "not_found");
    desk.withCsrf("DELETE", path).send().expect(204);

    assertThat(phone.get("/")).isUnauthenticated();
    assertThat(desk.get(SESSIONS).items()).hasSize(1);
  }

  @Test
  void aDeviceWhoseSessionIsOverIsStillListedAndCanBeForgotten() {
    acme.change("{sessions: {idleTimeout: '1s'}}");
    Client tablet = alice.signInRemembered();
    acme.change("{sessions: {idleTimeout: '30m'}}");
    letPass(Duration.ofSeconds(2));
    Client laptop = alice.signIn();

    JsonNode device =
        laptop.get(SESSIONS).items().stream()
            .filter(each -> each.required("ip").asString().equals(tablet.address()))
            .findFirst()
            .orElseThrow();
    assertThat(device.required("active").asBoolean()).isFalse();
    laptop.withCsrf("DELETE", SESSIONS + "/" + device.required("id").asString()).send().expect(204);

    assertThat(tablet.get("/")).isUnauthenticated();
  }

  @Test
  void aNewPasswordNeedsTheOldOneAndEndsTheOtherDevices() {
    String chosen = "a new and rather long password";
    assertThat(change("wrong", chosen)).isProblem(401, "bad_credentials");
    assertThat(change(alice.password(), "short")).isInvalid("new");
    assertThat(phone.get("/")).cameFrom(acme.app());

    change(alice.password(), chosen).expect(204);

    assertThat(desk.get("/")).cameFrom(acme.app());
    assertThat(phone.get("/")).isUnauthenticated();
    assertThat(alice.trySignIn()).isProblem(401, "bad_credentials");
    assertThat(alice.typingPassword(chosen).trySignIn()).hasStatus(200);
  }

  @Test
  void aBorrowedSessionCannotBeUsedToGuessThePassword() {
    eventually(
        () ->
            assertThat(change("wrong", "a new and rather long password"))
                .isProblem(429, "too_many_attempts"));
  }

  private Response change(String current, String chosen) {
    return desk.withCsrf("POST", "/auth/api/me/password")
        .json(Json.object("current", current, "new", chosen))
        .send();
  }
}
