package io.tenantgate.system.factors;

import static io.tenantgate.system.harness.Timing.inParallel;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jwt.SignedJWT;
import io.tenantgate.system.harness.AuthenticatorApp;
import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Json;
import io.tenantgate.system.harness.Response;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import java.text.ParseException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class TotpIT {
  final Deployment deployment = Deployment.shared();
  final Tenant acme = deployment.newTenant();
  final User alice = acme.addUser("alice");

  @Test
  void untilTheLastFactorThereIsNoSessionAndNoRememberMe() throws ParseException {
    Client first = alice.signIn();
    AuthenticatorApp app = AuthenticatorApp.enrol(first);
    first.signOut();

    Client client = deployment.newClient();
    Response halfway = client.signInRemembered(alice);
    assertThat(halfway).isProblem(401, "mfa_required");
    assertThat(client.cookies().header())
        .doesNotContain("tg_session", "tg_remember", "tg_device", "tenantId");
    assertThat(acme.sessions()).isEmpty();
    assertThat(acme.rememberedDevices()).isZero();
    assertThat(client.get("/")).isUnauthenticated();
    assertThat(client.me()).isUnauthenticated();
    assertThat(client.get("/auth/api/mfa")).hasJson("", "{totp: true, passkey: false}");

    assertThat(send(client, "000000")).isProblem(401, "mfa_invalid");
    assertThat(send(client.via(deployment.gateways().get(1)), app.nextCode()))
        .hasText("/username", "alice");
    assertThat(amrOf(client)).containsExactly("pwd", "otp", "mfa");
    assertThat(amrOf(client.closeBrowser())).containsExactly("remember-me", "otp", "mfa");
    assertThat(acme.events("sign_in_failed")).singleElement().asString().contains("mfa_invalid");
  }

  @Test
  void ofManyWithOneCodeOneGetsIn() {
    AuthenticatorApp app = AuthenticatorApp.enrol(alice.signIn());
    List<Client> racers = new ArrayList<>();
    for (String code : List.of(app.nextCode(), app.nextRecoveryCode())) {
      while (racers.size() < 4) {
        racers.add(pending().via(deployment.gateways().get(racers.size() % 2)));
      }
      List<Integer> statuses = inParallel(4, i -> send(racers.get(i), code).status());
      assertThat(statuses).containsExactlyInAnyOrder(200, 401, 401, 401);
      racers.remove(statuses.indexOf(200));
      assertThat(send(racers.get(0), app.nextRecoveryCode())).hasStatus(200);
      racers.remove(0);
    }
    assertThat(acme.events("recovery_code_used")).hasSize(3);
  }

  @Test
  void aPendingSignInIsFinishedOnceAndOnlyWithItsOwnUsersCodes() {
    AuthenticatorApp app = AuthenticatorApp.enrol(alice.signIn());
    AuthenticatorApp bobs = AuthenticatorApp.enrol(acme.addUser("bob").signIn());
    Client client = pending();
    assertThat(send(client, bobs.nextCode())).isProblem(401, "mfa_invalid");
    assertThat(send(client, bobs.nextRecoveryCode())).isProblem(401, "mfa_invalid");
    Client elsewhere = client.copy();
    elsewhere
        .cookies()
        .set(
            "tg_pending",
            client.cookies().get("tg_pending").replace(acme.id(), deployment.newTenant().id()));
    assertThat(send(elsewhere, "123456")).isUnauthenticated();

    List<String> codes =
        List.of(
            app.nextRecoveryCode().toUpperCase(Locale.ROOT),
            app.nextRecoveryCode().replace('-', ' '));
    assertThat(inParallel(2, i -> send(client.copy(), codes.get(i)).status()))
        .containsExactlyInAnyOrder(200, 401);
    assertThat(deployment.admin().get(alice.path() + "/factors")).hasJson("/recoveryCodes", "9");
  }

  @Test
  void wrongAndOldCodesAreThrottledAndThePasswordDoesNotResetThat() {
    AuthenticatorApp app = AuthenticatorApp.enrol(alice.signIn());
    Client client = pending();
    long now = Instant.now().getEpochSecond() / 30;
    for (long step : List.of(now - 2, now + 3, now - 50, now + 50)) {
      assertThat(send(client, app.codeAt(step))).isProblem(401, "mfa_invalid");
    }
    Client second = pending();
    assertThat(send(second, "no code")).isProblem(401, "mfa_invalid");
    assertThat(send(second, app.nextCode())).isProblem(429, "too_many_attempts");
  }

  @Test
  void requiredWalksThroughEnrolmentAndEndsWhatHadNoFactor() {
    Client before = alice.signInRemembered();
    acme.change("{signIn: {mfa: 'required'}}");
    assertThat(before.get("/")).isUnauthenticated();

    Client client = pending();
    Client intruder = pending();
    var intrudersApp =
        new AuthenticatorApp(intruder.post("/auth/api/me/totp", "{}").expect(200).text("/secret"));
    assertThat(client.get("/auth/api/mfa")).hasJson("", "{totp: false, passkey: false}");
    AuthenticatorApp.enrol(client);
    assertThat(client.get("/")).cameFrom(acme.app());

    assertThat(intruder.post("/auth/api/me/totp/confirm", Map.of("code", intrudersApp.nextCode())))
        .isProblem(401, "mfa_required");
    assertThat(pending().post("/auth/api/me/passkeys/options", "{}"))
        .isProblem(401, "mfa_required");
    assertThat(client.withCsrf("DELETE", "/auth/api/me/totp").send()).isProblem(409, "conflict");
  }

  @Test
  void basicIsRefusedFromTheMomentThereIsAFactor() {
    acme.change("{signIn: {basic: true}}");
    String basic =
        "Basic "
            + Base64.getEncoder()
                .encodeToString((acme.id() + "#alice:" + alice.password()).getBytes(UTF_8));
    Supplier<Response> call =
        () ->
            deployment
                .newClient()
                .from("198.18.250.1")
                .request("GET", "/")
                .header("Authorization", basic)
                .send();
    assertThat(call.get()).hasStatus(200);
    Client other = alice.signInRemembered();
    Client client = alice.signIn();
    AuthenticatorApp.enrol(client);
    assertThat(call.get()).isProblem(401, "mfa_required");
    assertThat(other.get("/")).isUnauthenticated();
    assertThat(client.get("/")).hasStatus(200);
  }

  @Test
  void aRuleCanDemandASecondFactor() {
    acme.change("{routing: {rules: [{path: '/vault/**', mfa: true}]}}");
    Client client = alice.signIn();
    assertThat(client.get("/vault/a")).isProblem(401, "mfa_required");
    assertThat(client.navigate("/vault/a").redirectParameter("reason")).contains("mfa_required");
    String explain = acme.path() + "/routing/explain?path=/vault/a&username=alice";
    assertThat(deployment.admin().get(explain)).hasText("/reason", "mfa_required");
    assertThat(deployment.admin().get(explain + "&mfa=true")).hasText("/decision", "allow");
    String key = deployment.admin().post(acme.path() + "/api-keys", "{name: 'ci'}").text("/key");
    assertThat(
            deployment
                .newClient()
                .request("GET", "/vault/a")
                .header("Authorization", "Bearer " + key)
                .send())
        .isProblem(403, "forbidden");

    Map<String, Object> stepUp = alice.credentials();
    stepUp.put("mfa", true);
    assertThat(client.post("/auth/login", stepUp)).isProblem(401, "mfa_required");
    assertThat(client.get("/")).as("the session stays meanwhile").hasStatus(200);
    AuthenticatorApp.enrol(client);
    assertThat(client.get("/vault/a")).cameFrom(acme.app());
    assertThat(Json.each("method", acme.sessions())).containsOnlyOnce("password");
  }

  @Test
  void whatChangesWhileASignInIsPendingCounts() {
    AuthenticatorApp app = AuthenticatorApp.enrol(alice.signIn());
    Client client = pending();
    alice.change("{status: 'disabled'}");
    String code = app.nextRecoveryCode();
    assertThat(send(client, code)).isProblem(401, "account_disabled");
    assertThat(alice.trySignIn()).isProblem(401, "account_disabled");
    assertThat(deployment.admin().get(alice.path() + "/factors")).hasJson("/recoveryCodes", "10");
    alice.change("{status: 'active', password: 'quartz violin under the bridge'}");
    assertThat(send(client, code)).isUnauthenticated();
  }

  @Test
  void anExpiredPasswordIsReplacedOnlyAfterTheSecondFactor() {
    AuthenticatorApp app = AuthenticatorApp.enrol(alice.signIn());
    alice.change("{passwordExpired: true}");
    User renewed = alice.typingPassword("marble heron files a report");
    Map<String, Object> body = alice.credentials();
    body.put("newPassword", renewed.password());
    Client client = deployment.newClient();
    assertThat(client.post("/auth/login", body)).isProblem(401, "mfa_required");
    assertThat(renewed.trySignIn()).isProblem(401, "bad_credentials");
    assertThat(send(client, app.nextCode())).hasStatus(200);
    assertThat(renewed.trySignIn()).isProblem(401, "mfa_required");
  }

  @Test
  void changingACredentialNeedsARecentSignInOfItsOwner() {
    Client remembered = alice.signInRemembered().closeBrowser();
    Client boss = acme.addUser("boss", "admin").signIn();
    boss.post("/auth/api/impersonation", "{username: 'alice', reason: 'Support'}").expect(200);
    Map.of(
            "totp",
            "{}",
            "passkeys/options",
            "{}",
            "recovery-codes",
            "{}",
            "email",
            "{email: 'a@mail.example'}",
            "password",
            "{current: 'a', new: 'b'}")
        .forEach(
            (route, body) -> {
              assertThat(remembered.post("/auth/api/me/" + route, body))
                  .isProblem(401, "reauthentication_required");
              assertThat(boss.post("/auth/api/me/" + route, body)).isProblem(403, "forbidden");
            });
  }

  @Test
  void anAdminResetsFactorsOnRecordAndTheUserIsTold() {
    String address = alice.addAddress();
    Client client = alice.signIn();
    AuthenticatorApp app = AuthenticatorApp.enrol(client);
    deployment.mail().await(address, "A second factor was added");
    Client halfway = pending();

    acme.addUser("boss", "admin").signIn().admin().delete(alice.path() + "/factors").expect(204);
    assertThat(client.get("/")).isUnauthenticated();
    assertThat(send(halfway, app.nextRecoveryCode())).isProblem(401, "mfa_invalid");
    assertThat(alice.trySignIn()).hasStatus(200);
    assertThat(Json.each("actor", acme.events("factors_reset")))
        .containsExactly(acme.id() + "#boss");
    deployment.mail().await(address, "were reset");
  }

  @Test
  void neitherTheStoresNorTheLogsHoldASecret() {
    AuthenticatorApp app = AuthenticatorApp.enrol(alice.signIn());
    String recovery = app.nextRecoveryCode();
    String cookie = pending().cookies().get("tg_pending").substring(acme.id().length() + 1);
    var stored = new StringBuilder();
    for (String table : List.of("totp", "recovery_code", "one_time", "audit_event")) {
      var rows =
          deployment
              .inspect()
              .sql("SELECT * FROM " + table + " WHERE tenant_id = ?", acme.id())
              .query()
              .listOfRows();
      assertThat(rows).isNotEmpty();
      stored.append(rows);
    }
    deployment.services().forEach(service -> stored.append(service.log().text()));
    assertThat(stored.toString())
        .doesNotContainIgnoringCase(app.secret(), recovery, recovery.replace("-", ""), cookie);
  }

  Client pending() {
    Client client = deployment.newClient();
    assertThat(client.signIn(alice)).isProblem(401, "mfa_required");
    return client;
  }

  static Response send(Client client, String code) {
    return client.post("/auth/login/mfa", Map.of("code", code));
  }

  List<String> amrOf(Client client) throws ParseException {
    client.get("/").expect(200);
    return SignedJWT.parse(acme.app().last().header("X-Identity-Assertion"))
        .getJWTClaimsSet()
        .getStringListClaim("amr");
  }
}
