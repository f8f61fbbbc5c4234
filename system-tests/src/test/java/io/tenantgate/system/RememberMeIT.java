package io.tenantgate.system;

import static io.tenantgate.system.harness.CookieJar.REMEMBER;
import static io.tenantgate.system.harness.CookieJar.TENANT;
import static io.tenantgate.system.harness.Timing.eventually;
import static io.tenantgate.system.harness.Timing.inParallel;
import static io.tenantgate.system.harness.Timing.letPass;
import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.deploy.service.Service;
import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.EchoApp.Received;
import io.tenantgate.system.harness.Json;
import io.tenantgate.system.harness.Response;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class RememberMeIT {
  final Deployment deployment = Deployment.shared();
  final Tenant acme = deployment.newTenant();
  final User alice = acme.addUser("alice");

  @Test
  void withoutRememberMeClosingTheBrowserSignsOut() {
    assertThat(alice.signIn().closeBrowser().get("/")).isUnauthenticated();
    assertThat(acme.rememberedDevices()).isZero();
  }

  @Test
  void aPageNavigationRestoresTheSessionAndRotatesTheToken() {
    Client laptop = alice.signInRemembered().closeBrowser();
    String token = laptop.cookies().get(REMEMBER);

    assertThat(laptop.navigate("/inbox")).cameFrom(acme.app());

    assertThat(acme.app().last().header("X-Identity-Method")).isEqualTo("remember-me");
    assertThat(laptop.cookies().get(REMEMBER)).isNotEqualTo(token);
    laptop.cookies().remove(REMEMBER);
    assertThat(laptop.me()).hasStatus(200).hasText("/method", "remember-me");
  }

  @Test
  void aScriptsRequestRestoresTheSessionAndTheTenantCookie() {
    Client laptop = alice.signInRemembered().closeBrowser();
    laptop.cookies().remove(TENANT);

    assertThat(laptop.request("GET", "/api").header("X-Requested-With", "XMLHttpRequest").send())
        .cameFrom(acme.app());

    assertThat(laptop.cookies().get(TENANT)).isEqualTo(acme.id());
  }

  @Test
  void aPostRestoresTheSessionAndKeepsItsBody() {
    Client laptop = alice.signInRemembered().closeBrowser();
    String draft = "a long draft, 张三. ".repeat(20_000);

    assertThat(laptop.request("POST", "/drafts").body("text/plain", draft).send())
        .cameFrom(acme.app());

    assertThat(acme.app().received()).extracting(Received::body).containsExactly(draft);
  }

  @Test
  void parallelRequestsShareOneNewSessionAndAnyOfTheirCookiesWorks() {
    Client laptop = alice.signInRemembered().closeBrowser();
    List<Service> gateways = deployment.gateways();
    List<Client> tabs =
        IntStream.range(0, 20).mapToObj(i -> laptop.copy().via(gateways.get(i % 2))).toList();

    List<Response> answers = inParallel(tabs.size(), i -> tabs.get(i).get("/tab/" + i));

    answers.forEach(answer -> assertThat(answer).cameFrom(acme.app()));
    assertThat(acme.rememberedDevices()).isEqualTo(1);
    assertThat(Json.each("method", acme.sessions())).containsOnlyOnce("remember-me");
    // A browser keeps whichever answer came last, so each must leave it with the current token.
    assertThat(tabs.stream().map(tab -> tab.cookies().get(REMEMBER)).distinct()).hasSize(1);
    letPass(Deployment.REMEMBER_ME_GRACE);
    tabs.forEach(tab -> assertThat(tab.get("/")).cameFrom(acme.app()));
    assertThat(tabs.get(0).closeBrowser().get("/")).cameFrom(acme.app());
  }

  @Test
  void anOldTokenAfterTheGracePeriodEndsEverythingOfThatUser() {
    Client laptop = alice.signInRemembered().closeBrowser();
    Client phone = alice.signInRemembered();
    Client colleague = acme.addUser("bob").signInRemembered();
    Client thief = laptop.copy();
    thief.get("/").expect(200);
    thief.get("/").expect(200);
    letPass(Deployment.REMEMBER_ME_GRACE.plusMillis(100));

    assertThat(laptop.get("/")).isUnauthenticated();

    assertThat(thief.get("/")).isUnauthenticated();
    assertThat(phone.get("/")).isUnauthenticated();
    assertThat(colleague.closeBrowser().get("/")).cameFrom(acme.app());
    assertThat(acme.rememberedDevices()).isEqualTo(1);
  }

  @Test
  void theOldTokenIsTheftOnlyOnceTheNewerCookiesHaveBeenUsed() {
    acme.change("{sessions: {idleTimeout: '2s'}}");
    Client laptop = alice.signInRemembered().closeBrowser();
    Client lostAnswer = laptop.copy();
    lostAnswer.get("/").expect(200);
    Client bobs = acme.addUser("bob").signInRemembered().closeBrowser();
    bobs.copy().me().expect(200);
    Client carols = acme.addUser("carol").signInRemembered().closeBrowser();
    Client thief = carols.copy();
    thief.me().expect(200);
    thief.me().expect(200);
    acme.change("{sessions: {idleTimeout: '30m'}}");
    Client phone = alice.signIn();
    letPass(Deployment.REMEMBER_ME_GRACE.plusMillis(100));

    List<Client> tabs = List.of(laptop, laptop.copy(), laptop.copy());
    inParallel(tabs.size(), i -> tabs.get(i).get("/").expect(200));
    assertThat(laptop.closeBrowser().get("/")).cameFrom(acme.app());
    assertThat(bobs.me()).hasStatus(200);
    assertThat(phone.get("/")).cameFrom(acme.app());
    assertThat(acme.events("remember_me_theft")).isEmpty();

    assertThat(carols.get("/")).as("though that session has run out").isUnauthenticated();
    assertThat(thief.get("/")).isUnauthenticated();
    assertThat(lostAnswer.get("/")).as("someone had them after all").isUnauthenticated();
    assertThat(phone.get("/")).isUnauthenticated();
    assertThat(acme.events("remember_me_theft")).hasSize(2);
  }

  @Test
  void aMadeUpSeriesSignsNobodyOut() {
    Client laptop = alice.signInRemembered();
    Client stranger = laptop.copy().closeBrowser();
    String series = laptop.cookies().get(REMEMBER).split("\\.", 3)[1];
    String madeUp = laptop.cookies().get(REMEMBER).replace(series, "A".repeat(series.length()));
    stranger.cookies().set(REMEMBER, madeUp);

    assertThat(stranger.get("/")).isUnauthenticated();

    assertThat(laptop.closeBrowser().get("/")).cameFrom(acme.app());
  }

  @Test
  void signingOutForgetsThatDeviceOnly() {
    Client laptop = alice.signInRemembered();
    Client phone = alice.signInRemembered();

    assertSignOutForgetsOnly(laptop, phone);
  }

  @Test
  void signingOutAfterTheSessionExpiredStillForgetsThatDeviceOnly() {
    acme.change("{sessions: {idleTimeout: '1s'}}");
    Client laptop = alice.signInRemembered();
    Client phone = alice.signInRemembered();
    eventually(() -> assertThat(acme.sessions()).isEmpty());

    assertSignOutForgetsOnly(laptop, phone);
  }

  @Test
  void anEvictedDeviceCannotRememberItselfBackIn() {
    acme.change("{sessions: {maxPerUser: 1}}");
    Client laptop = alice.signInRemembered();
    Client phone = alice.signInRemembered();

    assertThat(laptop.copy().get("/")).isProblem(401, "session_replaced");
    assertThat(laptop.closeBrowser().get("/")).hasStatus(401);
    assertThat(phone.get("/")).cameFrom(acme.app());
  }

  @Test
  void endingARestoredSessionForgetsItsDeviceEvenWithinTheGracePeriod() {
    Client laptop = alice.signInRemembered().closeBrowser();
    Client previousToken = laptop.copy();
    laptop.get("/").expect(200);
    JsonNode restored =
        acme.sessions().stream()
            .filter(session -> session.path("method").asString().equals("remember-me"))
            .findFirst()
            .orElseThrow();

    deployment
        .admin()
        .delete(acme.path() + "/sessions/" + restored.path("id").asString())
        .expect(204);

    assertThat(previousToken.get("/")).isUnauthenticated();
    assertThat(laptop.closeBrowser().get("/")).isUnauthenticated();
  }

  private void assertSignOutForgetsOnly(Client leaving, Client staying) {
    Client oldCookies = leaving.copy();

    assertThat(leaving.signOut()).hasStatus(204);

    assertThat(leaving.cookies().find(REMEMBER)).isEmpty();
    assertThat(oldCookies.closeBrowser().get("/")).isUnauthenticated();
    assertThat(staying.closeBrowser().get("/")).cameFrom(acme.app());
    assertThat(acme.rememberedDevices()).isEqualTo(1);
  }
}
