package io.tenantgate.system;

import static io.tenantgate.system.harness.CookieJar.CSRF;
import static io.tenantgate.system.harness.CookieJar.REMEMBER;
import static io.tenantgate.system.harness.CookieJar.SESSION;
import static io.tenantgate.system.harness.CookieJar.TENANT;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Json;
import io.tenantgate.system.harness.Request;
import io.tenantgate.system.harness.Response;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SignInIT {
  final Deployment deployment = Deployment.shared();
  final Tenant acme = deployment.newTenant();
  final User alice = acme.addUser("alice", "billing");
  final Client client = deployment.newClient();

  @Test
  void jsonSignInAnswersWithWhoYouAre() {
    Response signIn = client.signIn(alice);

    assertThat(signIn)
        .hasStatus(200)
        .hasText("/tenant", acme.id())
        .hasText("/username", "alice")
        .hasText("/userId", alice.id())
        .hasJson("/roles", "['billing']")
        .hasText("/method", "password");
    assertThat(client.me()).hasStatus(200).hasJson("", signIn.body());
    assertThat(client.get("/")).cameFrom(acme.app());
  }

  @Test
  void cookiesAreHiddenFromScriptsAndOnlyTheSessionEndsWithTheBrowser() {
    Response signIn = client.signInRemembered(alice);

    for (String name : List.of(SESSION, REMEMBER, TENANT)) {
      assertThat(signIn.setCookie(name).orElseThrow().toString())
          .contains("path=/", "HTTPOnly", "SameSite=Lax");
    }
    assertThat(signIn.setCookie(SESSION).orElseThrow().maxAge()).isNegative();
    assertThat(signIn.setCookie(TENANT).orElseThrow().maxAge())
        .isGreaterThanOrEqualTo(signIn.setCookie(REMEMBER).orElseThrow().maxAge());
    assertThat(client.cookies().get(TENANT)).isEqualTo(acme.id());
  }

  @Test
  void unknownTenantUnknownUserAndWrongPasswordLookAlike() {
    List<Response> answers =
        Stream.of(
                alice.typingTenant("nobody-here"),
                alice.typingUsername("mallory"),
                alice.typingPassword("not the right password"))
            .map(client::signIn)
            .toList();

    for (Response answer : answers) {
      assertThat(answer)
          .isProblem(401, "bad_credentials")
          .hasText("/detail", answers.get(0).text("/detail"));
    }
    assertThat(client.cookies().find(SESSION)).isEmpty();
    assertThat(acme.sessions()).isEmpty();
  }

  @Test
  void tenantAndUsernameAreTrimmedAndLowerCasedButThePasswordIsNot() {
    String shouted = " " + acme.id().toUpperCase(Locale.ROOT) + " ";

    assertThat(alice.typingTenant(shouted).typingUsername(" ALICE ").trySignIn()).hasStatus(200);
    assertThat(alice.typingPassword(alice.password() + " ").trySignIn())
        .isProblem(401, "bad_credentials");
  }

  @Test
  void accentsTellPeopleApartAndCaseDoesNot() {
    User accented = acme.addUser("José");
    User plain = acme.addUser("Jose");

    assertThat(accented.typingUsername("JOSÉ").trySignIn()).hasText("/userId", accented.id());
    assertThat(accented.typingUsername("Jose\u0301").trySignIn()).hasText("/userId", accented.id());
    assertThat(plain.trySignIn()).hasText("/userId", plain.id());
    assertThat(accented.typingUsername("Jose").trySignIn()).isProblem(401, "bad_credentials");
  }

  @Test
  void aUsernameMayContainThePrincipalSeparator() {
    acme.addUser("a#b@acme.example").signIn();

    assertThat(Json.each("principal", acme.sessions()))
        .containsExactly(acme.id() + "#a#b@acme.example");
  }

  @ParameterizedTest
  @ValueSource(strings = {"garbage", "%%%", "a.b.c", "\"\"", "....", "rO0ABXNyABFqYXZh"})
  void corruptCookiesDoNotStandInTheWay(String corrupt) {
    Stream.of(SESSION, REMEMBER, TENANT).forEach(name -> client.cookies().set(name, corrupt));
    assertThat(client.get("/")).hasStatus(401);
    Stream.of(SESSION, REMEMBER, TENANT).forEach(name -> client.cookies().set(name, corrupt));

    assertThat(client.signIn(alice)).hasStatus(200);

    assertThat(client.cookies().get(SESSION)).isNotEqualTo(corrupt);
    assertThat(client.get("/")).cameFrom(acme.app());
  }

  @Test
  void aStaleCookieIsNotBroughtBackToLife() {
    client.signIn(alice).expect(200);
    Client stale = client.copy();
    client.signOut().expect(204);

    Client again = stale.copy();
    assertThat(again.signIn(alice)).hasStatus(200);

    assertThat(again.cookies().get(SESSION)).isNotEqualTo(stale.cookies().get(SESSION));
    assertThat(again.get("/")).cameFrom(acme.app());
    assertThat(stale.get("/")).isUnauthenticated();
  }

  @Test
  void signingInAgainEndsTheSessionAndDeviceThatWereHeld() {
    client.signInRemembered(alice).expect(200);
    Client before = client.copy();

    client.signIn(alice).expect(200);

    assertThat(client.cookies().get(SESSION)).isNotEqualTo(before.cookies().get(SESSION));
    assertThat(before.get("/")).isUnauthenticated();
    assertThat(acme.sessions()).hasSize(1);
  }

  @Test
  void oneCsrfTokenServesThroughSignInAndSignOut() {
    String token = client.csrfToken();

    for (int round = 0; round < 2; round++) {
      assertThat(post("/auth/login", token).json(alice.credentials()).send()).hasStatus(200);
      assertThat(post("/orders", token).json("{item: 1}").send()).cameFrom(acme.app());
      assertThat(post("/auth/logout", token).send()).hasStatus(204);
    }
    assertThat(client.cookies().get(CSRF)).isEqualTo(token);
  }

  @Test
  void signInAndSignOutNeedTheCsrfToken() {
    assertThat(client.request("POST", "/auth/login").json(alice.credentials()).send())
        .isProblem(403, "csrf");
    client.signIn(alice).expect(200);

    assertThat(client.request("POST", "/auth/logout").send()).isProblem(403, "csrf");
    assertThat(post("/auth/logout", "another-token").send()).isProblem(403, "csrf");
    assertThat(client.get("/")).cameFrom(acme.app());
  }

  @Test
  void jsonMayNameItsCharset() {
    String body = Json.of(alice.credentials()).toString();

    assertThat(signInRequest().body("application/json; charset=UTF-8", body).send()).hasStatus(200);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "{\"tenant\":", "null", "[]", "{}", "{\"tenant\":{}}"})
  void brokenJsonIsTheClientsFault(String body) {
    assertThat(signInRequest().body("application/json", body).send())
        .isProblem(400, "invalid_request");
  }

  @Test
  void aMissingOrForeignContentTypeIsTheClientsFault() {
    String body = Json.of(alice.credentials()).toString();

    assertThat(signInRequest().send().status()).isIn(400, 415);
    assertThat(signInRequest().body(body.getBytes(UTF_8)).send().status()).isIn(400, 415);
    assertThat(signInRequest().body("text/plain", body).send().status()).isIn(400, 415);
  }

  private Request signInRequest() {
    return client.withCsrf("POST", "/auth/login");
  }

  private Request post(String path, String token) {
    return client.request("POST", path).header("X-XSRF-TOKEN", token);
  }
}
