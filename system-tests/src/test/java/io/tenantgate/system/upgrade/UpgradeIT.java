package io.tenantgate.system.upgrade;

import static io.tenantgate.system.harness.Timing.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.deploy.process.Child;
import io.tenantgate.deploy.service.ServiceBuilder;
import io.tenantgate.system.harness.Admin;
import io.tenantgate.system.harness.AuthenticatorApp;
import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.EchoApp;
import io.tenantgate.system.harness.Exclusive;
import io.tenantgate.system.harness.Extended;
import io.tenantgate.system.harness.Json;
import io.tenantgate.system.harness.Response;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import io.tenantgate.system.harness.Workspace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.ResourceLock;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;

@ResourceLock(Exclusive.OWN_STACK)
class UpgradeIT {
  static final String OLD_SECRET = "the-internal-secret-before-its-rotation";
  static final String OLD_TOKEN = "the-admin-token-before-its-rotation";

  static List<Fixture> fixtures() throws IOException {
    try (Stream<Path> folders = Files.list(Fixture.ALL)) {
      return folders.sorted().map(Fixture::new).toList();
    }
  }

  /** Half way through a rotation: the auth service has three new secrets, and the gateway none. */
  static ServiceBuilder rotating(ServiceBuilder service) {
    return service.has("spring.datasource.url")
        ? service
            .set("tenantgate.audit.retention", "3650d")
            .setPrivately("tenantgate.previous.encryption-key", Fixture.ENCRYPTION_KEY)
            .setPrivately("tenantgate.previous.internal-secret", OLD_SECRET)
            .setPrivately("tenantgate.previous.admin-token", OLD_TOKEN)
        : service.setPrivately("tenantgate.internal-secret", OLD_SECRET);
  }

  @ParameterizedTest
  @MethodSource("fixtures")
  void allThatAReleaseStoredOpensWhileTheSecretsRotate(Fixture fixture) throws Exception {
    JsonNode facts = fixture.facts();
    UnaryOperator<String> fact = name -> facts.required(name).asString();
    try (Deployment deployment = Deployment.storesOnly("upgrade-" + fixture, UpgradeIT::rotating);
        EchoApp app = new EchoApp()) {
      fixture.load(deployment);
      Supplier<List<String>> keyIds =
          () ->
              deployment
                  .inspect()
                  .sql(
                      "SELECT DISTINCT LEFT(sealed, 8) FROM (SELECT sealed FROM totp UNION SELECT sealed FROM issuer_key UNION SELECT sealed FROM identity_provider) AS secrets")
                  .query(String.class)
                  .list();
      List<String> oldKey = keyIds.get();
      deployment.start();
      eventually(() -> assertThat(keyIds.get()).hasSize(1).isNotEqualTo(oldKey));

      Admin admin = Admin.withToken(deployment.gateway().url(), OLD_TOKEN);
      assertKept(facts.path("tenant"), admin.get("/tenants/acme").json());
      deployment
          .admin()
          .put(
              "/pools/" + facts.at("/tenant/routing/targets/0/pool").asString(),
              Map.of("servers", List.of(app.url())))
          .expect(200);
      assertThat(admin.list("/tenants/acme/sessions")).hasSize(3);
      assertThat(admin.list("/tenants/acme/audit?type=factor_added")).hasSize(1);
      assertThat(admin.get("/tenants/acme/identity-providers/staff/links"))
          .hasText("/items/0/subject", "u-1");
      assertThat(admin.post("/tenants/acme/identity-providers/staff/test", "{}"))
          .as("its secret opens")
          .hasStatus(200);

      Client client = deployment.newClient();
      BiFunction<String, String, Response> with =
          (header, value) -> client.copy().request("GET", "/").header(header, value).send();
      assertThat(with.apply("Cookie", fact.apply("signedOut"))).isUnauthenticated();
      for (String cookies : List.of("signedIn", "remembered")) {
        assertThat(with.apply("Cookie", fact.apply(cookies))).cameFrom(app);
        assertThat(app.last().header("X-Identity-User-Id")).isEqualTo(fact.apply("userId"));
      }
      // The tokens below must follow their session to the one that replaces it.
      Client browser = deployment.newClient();
      for (String cookie : fact.apply("signedIn").split("; ", -1)) {
        browser.cookies().set(cookie.split("=", 2)[0], cookie.split("=", 2)[1]);
      }
      browser
          .signIn(new User(deployment, "acme", "", "José 张三", fact.apply("password")))
          .expect(200);
      assertThat(with.apply("Cookie", fact.apply("signedIn"))).isUnauthenticated();
      for (String token : List.of("apiKey", "accessToken")) {
        assertThat(with.apply("Authorization", "Bearer " + fact.apply(token))).cameFrom(app);
      }
      assertThat(client.get("/auth/t/acme/oauth2/jwks").json()).isEqualTo(facts.path("keys"));
      client
          .request("POST", "/auth/t/acme/oauth2/token")
          .form(
              Json.object(
                  "grant_type",
                  "refresh_token",
                  "refresh_token",
                  fact.apply("refreshToken"),
                  "client_id",
                  "wiki",
                  "client_secret",
                  fact.apply("clientSecret")))
          .send()
          .expect(200);
      client
          .post(
              "/auth/api/password-reset/confirm",
              Map.of("token", fact.apply("resetToken"), "password", "an orchard after the upgrade"))
          .expect(204);
      new User(deployment, "acme", "", "José 张三", fact.apply("password")).signIn();
      for (String code :
          List.of(
              new AuthenticatorApp(fact.apply("totp"))
                  .codeAt(Instant.now().getEpochSecond() / 30 + 1),
              fact.apply("recoveryCode"))) {
        client
            .signIn(new User(deployment, "acme", "", "bob", "the fixture's second password"))
            .expect(401);
        assertThat(client.post("/auth/login/mfa", Map.of("code", code)))
            .hasText("/username", "bob");
      }
    }
  }

  @Test
  @Extended
  void aBackupIsRestoredAsTheManualSays() throws Exception {
    try (Deployment deployment = Deployment.isolated("restore")) {
      Tenant acme = deployment.newTenant();
      User alice = acme.addUser("alice");
      Client device = alice.signInRemembered();
      var tools = new SqlTools(deployment.mariaDb(), Workspace.freshFolder("restore-tools"));
      String backup = Files.readString(tools.dump());

      Client later = deployment.newTenant("later").addUser("bob").signIn();
      device.copy().signOut().expect(204);
      deployment.admin().delete(acme.path()).expect(204);

      deployment.services().forEach(Child::stop);
      tools.restore(backup);
      Matcher step =
          Pattern.compile("(?s)\n## Restore\n.*?```sql\n(.*?)```")
              .matcher(Files.readString(Workspace.HOME.resolve("docs/operating/upgrades.md")));
      assertThat(step.find()).isTrue();
      tools.load(step.group(1));
      deployment.inspect().redis(redis -> redis.flushall());
      deployment.start();

      assertThat(alice.signIn().get("/")).cameFrom(acme.app());
      assertThat(device.get("/")).as("revoked since the backup").isUnauthenticated();
      assertThat(later.get("/")).isUnauthenticated();
      assertThat(deployment.admin().get("/tenants/later")).hasStatus(404);
    }
  }

  /** A later build may add fields. */
  static void assertKept(JsonNode then, JsonNode now) {
    if (then.isObject()) {
      then.propertyStream()
          .filter(field -> !field.getKey().equals("createdAt"))
          .forEach(field -> assertKept(field.getValue(), now.path(field.getKey())));
    } else {
      assertThat(now).isEqualTo(then);
    }
  }
}
