package io.tenantgate.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.system.harness.Admin;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.EchoApp;
import io.tenantgate.system.harness.Response;
import io.tenantgate.system.harness.Tenant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Creating, changing and deleting pools, tenants and users. */
class AdminApiIT {
  static final String PASSWORD = "long enough to pass";

  final Deployment deployment = Deployment.shared();
  final Admin admin = deployment.admin();
  final String tenant = "/tenants/" + deployment.uniqueName("tenant");
  final String poolName = deployment.uniqueName("pool");
  final String pool = "/pools/" + poolName;
  @AutoClose final EchoApp app = new EchoApp();

  @Test
  void aTenantNeedsOnlyANameAndGetsTheDefaults() {
    assertThat(admin.put(tenant, "{name: 'Acme'}")).hasStatus(201);

    assertThat(admin.get(tenant))
        .hasText("/name", "Acme")
        .hasText("/status", "active")
        .hasText("/sessions/idleTimeout", "30m")
        .hasText("/sessions/maxLifetime", "12h")
        .hasText("/sessions/rememberMe", "14d")
        .hasJson("/sessions/maxPerUser", "100")
        .hasText("/sessions/onLimit", "evict_oldest")
        .hasJson("/signIn/passwordMinLength", "15");
  }

  @Test
  void patchMergesAndPutReplaces() {
    admin.put(tenant, "{name: 'Acme', sessions: {idleTimeout: '5m', maxPerUser: 3}}").expect(201);

    assertThat(admin.patch(tenant, "{sessions: {maxPerUser: null, maxLifetime: '2h'}}"))
        .hasStatus(200)
        .hasText("/sessions/idleTimeout", "5m")
        .hasText("/sessions/maxLifetime", "2h")
        .hasJson("/sessions/maxPerUser", "100");
    assertThat(admin.put(tenant, "{name: 'Acme'}"))
        .hasStatus(200)
        .hasText("/sessions/idleTimeout", "30m");
  }

  @Test
  void whatWasReadCanBeWrittenBack() {
    admin.put(pool, Map.of("servers", List.of(app.url()))).expect(201);
    admin.put(tenant, "{name: 'Acme'}").expect(201);

    for (String path : List.of(pool, tenant)) {
      assertThat(admin.put(path, admin.get(path).json())).hasStatus(200);
    }
  }

  @Test
  void aPoolCannotBeDeletedWhileInUse() {
    admin.put(pool, Map.of("servers", List.of(app.url()))).expect(201);
    admin
        .put(tenant, "{name: 'A', routing: {targets: [{pool: '" + poolName + "', weight: 1}]}}")
        .expect(201);

    assertThat(admin.delete(pool)).isProblem(409, "conflict");

    assertThat(admin.delete(tenant)).hasStatus(204);
    assertThat(admin.delete(pool)).hasStatus(204);
    assertThat(admin.get(tenant)).isProblem(404, "not_found");
    assertThat(admin.get(pool)).isProblem(404, "not_found");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          {}                                                           | name
          {name: 'A', colour: 'red'}                                   | colour
          {name: 'A', status: 'asleep'}                                | status
          {name: 'A', sessions: {idleTimeout: 'soon'}}                 | sessions.idleTimeout
          {name: 'A', sessions: {idleTimeout: '0s'}}                   | sessions.idleTimeout
          {name: 'A', sessions: {maxPerUser: -1}}                      | sessions.maxPerUser
          {name: 'A', sessions: {idle: '1m'}}                          | sessions.idle
          {name: 'A', routing: {targets: [{pool: 'gone', weight: 1}]}} | routing.targets
          """)
  void anInvalidTenantIsRefusedByField(String document, String field) {
    assertThat(admin.put(tenant, document)).isInvalid(field);

    assertThat(admin.get(tenant)).hasStatus(404);
  }

  @Test
  void everyInvalidFieldIsNamedAtOnce() {
    assertThat(admin.put(tenant, "{status: 'asleep', sessions: {idleTimeout: 'soon'}}"))
        .isInvalid("name", "status", "sessions.idleTimeout");
  }

  @ParameterizedTest
  @ValueSource(strings = {"Acme", "-acme", "ac_me", "ac%23me"})
  void aMalformedTenantIdIsRefused(String id) {
    assertThat(admin.put("/tenants/" + id, "{name: 'Acme'}")).isProblem(400, "invalid_request");
  }

  @ParameterizedTest
  @ValueSource(strings = {"{}", "{servers: ['not a url']}", "{servers: ['ftp://127.0.0.1:1']}"})
  void aPoolNeedsHttpServers(String document) {
    assertThat(admin.put(pool, document)).isInvalid("servers");
  }

  @Test
  void aUserComesBackWithoutItsPassword() {
    Tenant acme = deployment.newTenant();

    Response created =
        admin.post(acme.path() + "/users", Map.of("username", " Alice ", "password", PASSWORD));

    assertThat(created).hasStatus(201).hasText("/username", "alice").hasText("/status", "active");
    Response listed = admin.get(acme.path() + "/users");
    Response read = admin.get(acme.path() + "/users/" + created.text("/id")).expect(200);
    for (Response answer : List.of(created, listed, read)) {
      assertThat(answer.body())
          .contains("alice")
          .doesNotContain(PASSWORD, "argon2", "passwordHash");
    }
  }

  @Test
  void aUsernameIsTakenInEverySpelling() {
    Tenant acme = deployment.newTenant();
    acme.addUser("alice");

    assertThat(
            admin.post(acme.path() + "/users", Map.of("username", "ALICE", "password", PASSWORD)))
        .isProblem(409, "conflict");
  }

  @Test
  void anInvalidUserIsRefusedByField() {
    String users = deployment.newTenant().path() + "/users";

    for (String username : List.of(" ", "a\nb", "a".repeat(255))) {
      assertThat(admin.post(users, Map.of("username", username, "password", PASSWORD)))
          .isInvalid("username");
    }
    for (String password : List.of("a".repeat(14), "a".repeat(1025))) {
      assertThat(admin.post(users, Map.of("username", "alice", "password", password)))
          .isInvalid("password");
    }
    assertThat(admin.post(users, Map.of("username", "alice", "password", PASSWORD, "root", true)))
        .isInvalid("root");
    assertThat(admin.list(users)).isEmpty();
  }

  @Test
  void aWrongBearerTokenIsRefused() {
    Admin stranger = Admin.withToken(deployment.gateway().url(), deployment.adminToken() + "x");

    assertThat(stranger.get("/tenants")).isUnauthenticated();
  }
}
