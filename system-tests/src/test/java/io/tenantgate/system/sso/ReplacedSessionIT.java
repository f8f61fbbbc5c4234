package io.tenantgate.system.sso;

import static io.tenantgate.system.harness.Timing.eventually;
import static io.tenantgate.system.harness.Timing.inParallel;
import static io.tenantgate.system.sso.OidcApp.claims;
import static io.tenantgate.system.sso.OidcIT.bearing;
import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.system.harness.AuthenticatorApp;
import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Json;
import io.tenantgate.system.harness.Request;
import io.tenantgate.system.harness.Response;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.Timing;
import io.tenantgate.system.harness.User;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A person who gets a new session in the same browser stays signed in to their applications. */
class ReplacedSessionIT {
  final Deployment deployment = Deployment.shared();
  final Tenant acme =
      deployment.newTenant().change("{routing: {rules: [{path: '/vault', mfa: true}]}}");
  final User alice = acme.addUser("alice", "billing");
  final OidcApp wiki =
      OidcApp.register(
          deployment, acme, "wiki", "backchannelLogoutUri", acme.app().url() + "/logout");

  @ParameterizedTest
  @ValueSource(strings = {"sign-out", "hint", "revocation", "role change", "disabling", "eviction"})
  void tokensOutliveNewSignInsAndTheEndOfTheLastSessionReachesThem(String end) {
    acme.change("{sessions: {maxPerUser: 1, onLimit: 'refuse'}}");
    Client browser = alice.signInRemembered();
    Response first = wiki.tokens(browser);
    assertAdmitted(first);
    Client oldCookies = browser.copy();

    OidcApp chat = OidcApp.register(deployment, acme, "chat");
    String next =
        browser
            .navigate(chat.authorization() + "&prompt=login")
            .redirectParameter("next")
            .orElseThrow();
    browser.signInRemembered(alice).expect(200);
    chat.redeem(browser.navigate(next).redirectParameter("code").orElseThrow()).expect(200);
    browser.closeBrowser().get("/").expect(200);

    assertThat(oldCookies.get("/")).isUnauthenticated();
    assertAdmitted(first);
    Response second = wiki.refresh(first).expect(200);
    for (String claim : List.of("sid", "auth_time", "amr", "acr")) {
      assertThat(claims(second.text("/id_token")).get(claim))
          .isNotNull()
          .isEqualTo(claims(first.text("/id_token")).get(claim));
    }
    assertNoOneIsTold();

    switch (end) {
      case "sign-out" -> browser.signOut().expect(204);
      case "hint" ->
          deployment
              .newClient()
              .navigate(wiki.path() + "/connect/logout?id_token_hint=" + first.text("/id_token"));
      case "revocation" ->
          deployment
              .admin()
              .delete(acme.path() + "/sessions/" + acme.sessions().get(0).path("id").asString())
              .expect(204);
      case "role change" -> alice.change("{roles: []}");
      case "disabling" -> alice.change("{status: 'disabled'}");
      default -> {
        acme.change("{sessions: {onLimit: 'evict_oldest'}}");
        alice.signIn();
      }
    }
    assertThat(browser.get("/")).hasStatus(401);
    assertEnded(first);
    assertEnded(second);
    assertToldOf(first);
  }

  @Test
  void rememberMeBringsTheTokensOfAnIdleSessionBack() {
    Client browser = briefly(alice::signInRemembered);
    Response tokens = wiki.tokens(browser);
    letRunOut();
    assertEnded(tokens);

    browser.get("/").expect(200);

    assertAdmitted(tokens);
    wiki.refresh(tokens).expect(200);
    assertNoOneIsTold();
  }

  @Test
  void withoutRememberMeIdleTokensStayDeadButALaterSignOutIsStillTold() {
    Client browser = briefly(alice::signIn);
    Response tokens = wiki.tokens(browser);
    letRunOut();

    browser.signIn(alice).expect(200);

    assertEnded(tokens);
    assertNoOneIsTold();
    browser.signOut().expect(204);
    assertToldOf(tokens);
  }

  @Test
  void aStepUpKeepsTokensWithoutMakingThemStronger() {
    Client browser = alice.signIn();
    Response tokens = wiki.tokens(browser);
    Map<String, Object> stepUp = alice.credentials();
    stepUp.put("mfa", true);
    assertThat(browser.post("/auth/login", stepUp)).hasStatus(401);
    AuthenticatorApp phone = AuthenticatorApp.enrol(browser);
    assertThat(browser.signIn(alice)).isProblem(401, "mfa_required");
    browser.post("/auth/login/mfa", Map.of("code", phone.nextCode())).expect(200);

    assertAdmitted(tokens);
    Response weak = wiki.refresh(tokens).expect(200);
    Response strong = wiki.tokens(browser);
    assertThat(bearing(weak, "/vault")).isProblem(403, "forbidden");
    assertThat(bearing(strong, "/vault")).hasStatus(200);
    assertThat(claims(weak.text("/id_token"))).containsEntry("acr", "1");
    assertThat(claims(strong.text("/id_token"))).containsEntry("acr", "2");
    assertNoOneIsTold();

    acme.change("{signIn: {mfa: 'required'}}");
    assertEnded(weak);
    assertAdmitted(strong);
  }

  @Test
  void nothingMovesToAnotherPersonOrOutOfARevokedSession() {
    Client browser = alice.signInRemembered();
    Response first = wiki.tokens(browser);
    browser.signIn(acme.addUser("bob")).expect(200);
    assertEnded(first);
    assertToldOf(first);

    browser.signInRemembered(alice).expect(200);
    Response second = wiki.tokens(browser);
    browser.copy().signOut().expect(204);
    browser.signIn(alice).expect(200);
    assertEnded(second);

    Response third = wiki.tokens(browser);
    wiki.call("revoke", "token", third.text("/access_token")).expect(200);
    browser.signIn(alice).expect(200);
    assertThat(bearing(third, "/")).hasStatus(401);
    wiki.refresh(third).expect(200);
  }

  @Test
  void codesAndRefreshesInFlightSurviveANewSession() {
    Client browser = alice.signInRemembered();
    String code = wiki.code(browser);
    browser.signInRemembered(alice).expect(200);
    Response tokens = wiki.redeem(code).expect(200);

    inParallel(
        2,
        side -> {
          Response latest = tokens;
          for (int i = 0; i < 10; i++) {
            latest = (side == 0 ? wiki.refresh(latest) : browser.closeBrowser().me()).expect(200);
          }
          return latest;
        });

    browser.signOut().expect(204);
    assertToldOf(tokens);
  }

  @Test
  void renewLeavesOtherCasServicesSignedIn() {
    String service = acme.app().url() + "/logout";
    deployment
        .admin()
        .put(
            acme.path() + "/clients/portal",
            Json.object("protocol", "cas", "redirectUris", List.of(service)))
        .expect(201);
    String query = "?service=" + Request.encode(service);
    String login = wiki.path() + "/cas/login" + query;
    String validate = wiki.path() + "/cas/validate" + query + "&ticket=";
    Client browser = alice.signIn();
    String used = browser.navigate(login).redirectParameter("ticket").orElseThrow();
    String unused = browser.navigate(login).redirectParameter("ticket").orElseThrow();
    assertThat(deployment.newClient().get(validate + used).body()).startsWith("yes");

    String next = browser.navigate(login + "&renew=true").redirectParameter("next").orElseThrow();
    browser.signInByForm(alice, next).expect(302);

    assertThat(deployment.newClient().get(validate + unused).body()).startsWith("yes");
    assertNoOneIsTold();
    browser.signOut().expect(204);
    eventually(() -> assertThat(notices().toString()).contains(used, unused));
  }

  @Test
  void aThiefWhoRedeemsACodeIsNoticedThoughTheyNeverUseTheNewCookies() {
    Client browser = alice.signInRemembered().closeBrowser();
    Response stolen = wiki.tokens(browser.copy());
    Timing.letPass(Deployment.REMEMBER_ME_GRACE.plusSeconds(1));

    assertThat(browser.get("/")).isUnauthenticated();
    assertThat(acme.events("remember_me_theft")).hasSize(1);
    assertEnded(stolen);
  }

  @Test
  void aSpentRefreshTokenIsKeptAsLongAsItsMovedGrant() {
    acme.change("{sessions: {maxLifetime: '1h'}}");
    Client browser = alice.signIn();
    Response spent = wiki.tokens(browser);
    Response live = wiki.refresh(spent).expect(200);
    acme.change("{sessions: {maxLifetime: '12h'}}");
    browser.signIn(alice).expect(200);

    assertThat(
            deployment
                .inspect()
                .sql(
                    "SELECT DISTINCT expires_at FROM oauth_token WHERE tenant_id = ? AND kind = 'REFRESH'",
                    acme.id())
                .query(Long.class)
                .list())
        .hasSize(1);
    wiki.refresh(spent).expect(400);
    assertEnded(live);
  }

  @Test
  void aRefreshMayRepeatOfflineAccess() {
    String code =
        alice
            .signIn()
            .navigate(wiki.authorization().replace("unheard-of", "offline_access"))
            .redirectParameter("code")
            .orElseThrow();
    assertThat(
            wiki.call(
                "token",
                "grant_type",
                "refresh_token",
                "scope",
                "openid offline_access",
                "refresh_token",
                wiki.redeem(code).text("/refresh_token")))
        .hasStatus(200);
  }

  /** Signs in to a session that soon runs out. */
  Client briefly(Supplier<Client> signIn) {
    acme.withIssuerKey().change("{sessions: {idleTimeout: '3s'}}");
    return signIn.get();
  }

  void letRunOut() {
    acme.change("{sessions: {idleTimeout: '30m'}}");
    eventually(() -> assertThat(acme.sessions()).isEmpty());
  }

  /** A notice is due from the commit on, so this needs no wait. */
  void assertNoOneIsTold() {
    assertThat(
            deployment
                .inspect()
                .sql("SELECT due_at IS NULL FROM application_login WHERE tenant_id = ?", acme.id())
                .query(Boolean.class)
                .list())
        .containsOnly(true);
    assertThat(notices()).isEmpty();
  }

  void assertToldOf(Response tokens) {
    eventually(() -> assertThat(notices()).hasSize(1));
    assertThat(claims(Surfer.parameter(notices().get(0), "logout_token")))
        .containsEntry("sid", claims(tokens.text("/id_token")).get("sid"));
  }

  void assertAdmitted(Response tokens) {
    assertThat(statuses(tokens)).containsOnly(200);
    assertThat(bearing(tokens, wiki.path() + "/userinfo")).hasStatus(200);
  }

  void assertEnded(Response tokens) {
    assertThat(statuses(tokens)).containsOnly(401);
    assertThat(wiki.refresh(tokens)).hasText("/error", "invalid_grant");
  }

  List<Integer> statuses(Response tokens) {
    return deployment.gateways().stream()
        .map(gateway -> bearing(deployment.newClient().via(gateway), tokens, "/").status())
        .toList();
  }

  List<String> notices() {
    return acme.app().received().stream()
        .filter(request -> request.target().equals("/logout"))
        .map(request -> request.body())
        .toList();
  }
}
