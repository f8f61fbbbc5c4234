package io.tenantgate.system.signin;

import static io.tenantgate.system.harness.Timing.eventually;
import static io.tenantgate.system.harness.Timing.inParallel;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Json;
import io.tenantgate.system.harness.Response;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import java.util.Base64;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** HTTP Basic as {@code tenant#username}. */
class BasicIT {
  final Deployment deployment = Deployment.shared();
  final Tenant acme = deployment.newTenant();
  final User alice = acme.addUser("alice");
  final Client script = deployment.newClient();

  @BeforeEach
  void switchOn() {
    acme.change("{signIn: {basic: true}}");
  }

  @Test
  void itIsOffUntilConfiguredAndOffAgainAtOnce() {
    assertThat(get(script, deployment.newTenant().addUser("bob")))
        .isProblem(401, "bad_credentials");
    get(script, alice).expect(200);

    acme.change("{signIn: {basic: false}}");

    assertThat(get(script, alice)).isProblem(401, "bad_credentials");
  }

  @Test
  void manyRequestsCostOneSignInAndNoPlaceUnderTheLimit() {
    acme.change("{sessions: {maxPerUser: 1}}");
    Client browser = alice.signIn();

    assertThat(inParallel(20, i -> get(script, alice)))
        .allSatisfy(answer -> assertThat(answer).cameFrom(acme.app()).setsNoCookie());

    assertThat(acme.app().last().header("X-Identity-Method")).isEqualTo("basic");
    assertThat(acme.app().last().header("Authorization")).isNull();
    assertThat(deployment.admin().list(acme.path() + "/audit?type=sign_in")).hasSize(2);
    assertThat(browser.get("/")).cameFrom(acme.app());
  }

  @Test
  void aNewPasswordOrABarTakesEffectAtOnce() {
    User renewed = alice.typingPassword("密码: with a colon in it");
    get(script, alice).expect(200);

    alice.change(Json.object("password", renewed.password()));
    assertThat(get(script, alice))
        .isProblem(401, "bad_credentials")
        .hasHeader("WWW-Authenticate", "Basic realm=\"Tenantgate\", charset=\"UTF-8\"");
    get(script, renewed).expect(200);

    alice.change("{status: 'disabled'}");
    assertThat(get(script, renewed)).isProblem(401, "account_disabled");
  }

  @Test
  void aDelayedGuesserLearnsNothingFromAPasswordThatIsInUse() {
    get(script, alice).expect(200);
    Client guesser = deployment.newClient();

    eventually(() -> get(guesser, alice.typingPassword("wrong")).expect(429));

    assertThat(get(guesser, alice)).isProblem(429, "too_many_attempts");
    assertThat(alice.trySignIn()).isProblem(429, "too_many_attempts");
    assertThat(get(script, alice)).cameFrom(acme.app());
  }

  @Test
  void norDoesAGuesserAtTheUsersOwnAddress() {
    get(script, alice).expect(200);

    eventually(() -> get(script, alice.typingPassword("wrong")).expect(429));

    assertThat(get(script, alice)).isProblem(429, "too_many_attempts");
  }

  private static Response get(Client client, User user) {
    String text = user.tenant() + "#" + user.username() + ":" + user.password();
    return client
        .request("GET", "/")
        .header(
            "Authorization", "Basic " + Base64.getEncoder().encodeToString(text.getBytes(UTF_8)))
        .send();
  }
}
