package io.tenantgate.system.signin;

import static io.tenantgate.system.harness.Timing.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.system.harness.Admin;
import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Json;
import io.tenantgate.system.harness.Response;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** What is recorded, for whom, and for how long. */
class AuditIT {
  final Deployment deployment = Deployment.shared();
  final Tenant acme = deployment.newTenant();
  final User alice = acme.addUser("alice");

  @Test
  void signInsFailuresEvictionsAndSignOutsAreRecordedNewestFirst() {
    acme.change("{sessions: {maxPerUser: 1}}");
    Client device = deployment.newClient();
    Response failure = device.signIn(alice.typingPassword("a wrong password"));
    alice.signIn();
    device.signIn(alice).expect(200);
    device.signOut().expect(204);

    List<JsonNode> events = events("username=alice");
    assertThat(Json.each("type", events))
        .containsExactly(
            "sign_out", "sign_in", "session_evicted", "sign_in", "sign_in_failed", "user_created");
    assertThat(events.get(4).required("ip").asString()).isEqualTo(device.address());
    assertThat(events.get(4).required("requestId").asString())
        .isEqualTo(failure.text("/requestId"));
    assertThat(events.toString()).doesNotContain("a wrong password", alice.password());
  }

  @Test
  void aStolenRememberMeCookieIsRecorded() {
    Client owner = alice.signInRemembered().closeBrowser();
    Client thief = owner.copy();
    owner.get("/").expect(200);
    owner.get("/").expect(200);

    eventually(() -> thief.copy().get("/").expect(401));

    assertThat(Json.each("ip", events("type=remember_me_theft"))).containsExactly(thief.address());
  }

  @Test
  void everyAdminChangeNamesItsActorAddressAndRequest() {
    Client desk = acme.addUser("boss", "admin").signIn();
    Admin boss = desk.admin();
    alice.signIn();
    String from = Instant.now().toString();

    List<Response> changes = new ArrayList<>();
    changes.add(boss.delete(acme.path() + "/sessions?username=alice"));
    changes.add(boss.patch(alice.path(), "{password: 'a new and long password'}"));
    changes.add(boss.delete(alice.path()));
    changes.add(boss.post(acme.path() + "/users", "{username: 'bob'}"));
    changes.add(boss.patch(acme.path(), "{signIn: {basic: true}}"));
    Response key = boss.post(acme.path() + "/api-keys", "{name: 'sync'}");
    changes.add(key);
    changes.add(boss.delete(acme.path() + "/api-keys/" + key.text("/id")));

    List<JsonNode> events = events("from=" + from);
    assertThat(Json.each("type", events))
        .containsExactly(
            "api_key_deleted",
            "api_key_created",
            "tenant_updated",
            "user_created",
            "user_deleted",
            "user_updated",
            "sessions_revoked");
    assertThat(Json.each("actor", events)).containsOnly(acme.id() + "#boss");
    assertThat(Json.each("ip", events)).containsOnly(desk.address());
    assertThat(Json.each("requestId", events))
        .containsExactlyInAnyOrderElementsOf(
            changes.stream().map(change -> change.header("X-Request-Id")).toList());
    assertThat(events.toString()).doesNotContain("a new and long password", "argon2");
  }

  @Test
  void onlyTheTenantsOwnAdminsReadItsLog() {
    Admin stranger = deployment.newTenant().addUser("boss", "admin").signIn().admin();

    assertThat(stranger.get(acme.path() + "/audit")).isProblem(404, "not_found");
    assertThat(alice.signIn().admin().get(acme.path() + "/audit")).isProblem(403, "forbidden");
  }

  private List<JsonNode> events(String query) {
    return deployment.admin().list(acme.path() + "/audit?" + query);
  }
}
