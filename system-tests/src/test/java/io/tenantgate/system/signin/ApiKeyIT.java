package io.tenantgate.system.signin;

import static io.tenantgate.system.harness.Timing.letPass;
import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Json;
import io.tenantgate.system.harness.Response;
import io.tenantgate.system.harness.Tenant;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;

/** A tenant's keys for programs. */
class ApiKeyIT {
  final Deployment deployment = Deployment.shared();
  final Tenant acme = deployment.newTenant();
  final String keys = acme.path() + "/api-keys";

  @Test
  void aKeyIsShownOnceAndHasItsRolesAndNoOthers() {
    acme.change(
        "{routing: {rules: [{path: '/reports', roles: ['reader']}, {path: '/admin', roles: ['admin']}]}}");
    String key = create("{name: 'export', roles: ['reader']}").text("/key");

    assertThat(get(key, "/reports")).cameFrom(acme.app()).setsNoCookie();
    assertThat(acme.app().last().header("X-Identity-Method")).isEqualTo("api-key");
    assertThat(acme.app().last().header("Authorization")).isNull();
    assertThat(get(key, "/admin")).isProblem(403, "forbidden");
    assertThat(get(key, "/auth/api/admin" + keys)).isProblem(403, "forbidden");
    String secret = key.substring(key.lastIndexOf('.') + 1);
    assertThat(deployment.admin().get(keys).body()).contains("export").doesNotContain(secret);
    assertThat(deployment.admin().get(acme.path() + "/audit").body()).doesNotContain(secret);
  }

  @Test
  void aKeyIsWorthlessOnceAlteredOrInAnotherTenant() {
    Tenant globex = deployment.newTenant();
    String key = create("{name: 'sync', roles: ['admin']}").text("/key");
    get(key, "/auth/api/admin" + acme.path() + "/users").expect(200);

    assertThat(get(key, "/auth/api/admin" + globex.path() + "/users")).isProblem(404, "not_found");
    assertThat(get(key.replace(acme.id(), globex.id()), "/")).isProblem(401, "bad_credentials");
    assertThat(get(key.substring(0, key.length() - 6) + "AAAAAA", "/"))
        .isProblem(401, "bad_credentials");
    assertThat(get("tgk_nonsense", "/")).isProblem(401, "bad_credentials");
  }

  @Test
  void aDeletedKeyStopsAtOnce() {
    Response made = create("{name: 'sync'}");
    get(made.text("/key"), "/").expect(200);

    deployment.admin().delete(keys + "/" + made.text("/id")).expect(204);

    assertThat(get(made.text("/key"), "/")).isProblem(401, "bad_credentials");
  }

  @Test
  void aKeyInUseStopsWhenItExpires() {
    Instant end = Instant.now().plusSeconds(3);
    String key = create(Json.object("name", "brief", "expiresAt", end.toString())).text("/key");
    get(key, "/").expect(200);

    letPass(Duration.between(Instant.now(), end).abs());

    assertThat(get(key, "/")).isProblem(401, "bad_credentials");
  }

  private Response create(Object key) {
    return deployment.admin().post(keys, key).expect(201);
  }

  private Response get(String key, String path) {
    return deployment
        .newClient()
        .request("GET", path)
        .header("Authorization", "Bearer " + key)
        .send();
  }
}
