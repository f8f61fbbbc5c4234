package io.tenantgate.system;

import static io.tenantgate.system.harness.CookieJar.REMEMBER;
import static io.tenantgate.system.harness.CookieJar.SESSION;
import static io.tenantgate.system.harness.CookieJar.TENANT;
import static io.tenantgate.system.harness.Timing.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.deploy.service.Service;
import io.tenantgate.system.harness.Admin;
import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Json;
import io.tenantgate.system.harness.Response;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class TenantIsolationIT {
  final Deployment deployment = Deployment.shared();
  final Tenant acme = deployment.newTenant();
  // One id starts with the other, which a match on a key's prefix would confuse.
  final Tenant acme1 = deployment.newTenant(acme.id() + "1");
  final User alice = acme.addUser("alice", "admin");
  final User namesake = acme1.addUser("alice");

  @Test
  void namesakesReachTheirOwnPoolsOnEveryGateway() {
    Client first = alice.signIn();
    Client second = namesake.signIn();

    for (Service gateway : deployment.gateways()) {
      assertThat(first.via(gateway).get("/")).cameFrom(acme.app());
      assertThat(second.via(gateway).get("/")).cameFrom(acme1.app());
    }
    assertThat(acme.app().last().header("X-Identity-User-Id")).isEqualTo(alice.id());
    assertThat(acme1.app().last().header("X-Identity-User-Id")).isEqualTo(namesake.id());
  }

  @Test
  void namesakesShareNoPassword() {
    assertThat(alice.typingTenant(acme1.id()).trySignIn()).isProblem(401, "bad_credentials");
    assertThat(namesake.typingTenant(acme.id()).trySignIn()).isProblem(401, "bad_credentials");
  }

  @Test
  void namesakesShareNoSessionLimit() {
    Stream.of(acme, acme1).forEach(tenant -> tenant.change("{sessions: {maxPerUser: 1}}"));
    Client evicted = alice.signIn();
    Client bystander = namesake.signIn();

    Client newest = alice.signIn();

    assertThat(evicted.get("/")).isProblem(401, "session_replaced");
    assertThat(newest.get("/")).cameFrom(acme.app());
    assertThat(bystander.get("/")).cameFrom(acme1.app());
  }

  @Test
  void namesakesShareNoLockout() {
    acme.change("{signIn: {captcha: 'never'}}");
    User guesser = alice.typingPassword("one guess of many");
    eventually(() -> assertThat(guesser.trySignIn()).isProblem(429, "too_many_attempts"));

    assertThat(namesake.trySignIn()).hasStatus(200);
  }

  @Test
  void namesakesShareNoSessionsOrDevices() {
    Client revoked = alice.signInRemembered();
    Client bystander = namesake.signInRemembered();
    assertThat(Json.each("principal", acme.sessions())).containsExactly(acme.id() + "#alice");

    deployment.admin().delete(acme.path() + "/sessions?username=alice").expect(204);

    assertThat(revoked.get("/")).isUnauthenticated();
    assertThat(bystander.get("/")).cameFrom(acme1.app());
    assertThat(bystander.closeBrowser().get("/")).cameFrom(acme1.app());
  }

  @Test
  void anEditedTenantCookieIsRefusedBeforeAnyApplicationSeesIt() {
    Client client = alice.signIn();

    for (String edited : List.of(acme1.id(), "nobody-here", "platform", "NOT%20AN%20ID")) {
      for (Service gateway : deployment.gateways()) {
        client.cookies().set(TENANT, edited);
        assertThat(client.via(gateway).get("/")).isProblem(403, "tenant_mismatch");
      }
    }
    assertNoApplicationWasReached();
  }

  @Test
  void twoTenantCookiesNeverReachTheOtherTenant() {
    Client client = alice.signIn();
    String own = client.cookies().header();
    String other = TENANT + "=" + acme1.id();

    List<Response> answers =
        List.of(
            client.request("GET", "/").header("Cookie", other + "; " + own).sendRaw(),
            client.request("GET", "/").header("Cookie", own + "; " + other).sendRaw(),
            client.request("GET", "/").header("Cookie", other, own).sendRaw());

    assertThat(answers).extracting(Response::status).isSubsetOf(200, 403);
    assertThat(acme1.app().received()).isEmpty();
  }

  @Test
  void credentialsRelabelledForAnotherTenantAreWorthless() {
    Client client = alice.signInRemembered();
    for (String name : List.of(SESSION, REMEMBER, TENANT)) {
      client.cookies().set(name, client.cookies().get(name).replace(acme.id(), acme1.id()));
    }

    assertThat(client.get("/").status()).isIn(401, 403);
    assertNoApplicationWasReached();
  }

  @Test
  void theSignInPagePutsAMissingTenantCookieBack() {
    Client client = alice.signIn();
    client.cookies().remove(TENANT);
    assertThat(client.get("/")).isProblem(401, "tenant_missing");

    client.navigate("/auth/login");

    assertThat(client.get("/")).cameFrom(acme.app());
  }

  @Test
  void aTabLeftOpenOnAnotherTenantIsToldSo() {
    Client client = alice.signIn();
    client.signIn(namesake).expect(200);

    assertThat(client.request("POST", "/save").header("X-Expected-Tenant", acme.id()).send())
        .isProblem(409, "tenant_changed");
    assertNoApplicationWasReached();
    assertThat(client.request("POST", "/save").header("X-Expected-Tenant", acme1.id()).send())
        .cameFrom(acme1.app());
  }

  @Test
  void idsOfAnotherTenantAreNotFound() {
    Admin admin = alice.signIn().admin();
    Client bystander = namesake.signIn();
    String session = Json.each("id", acme1.sessions()).get(0);

    for (Tenant path : List.of(acme, acme1)) {
      assertThat(admin.get(path.path() + "/users/" + namesake.id())).isProblem(404, "not_found");
      assertThat(admin.delete(path.path() + "/sessions/" + session)).isProblem(404, "not_found");
    }
    assertThat(bystander.get("/")).cameFrom(acme1.app());
  }

  private void assertNoApplicationWasReached() {
    assertThat(acme.app().received()).isEmpty();
    assertThat(acme1.app().received()).isEmpty();
  }
}
