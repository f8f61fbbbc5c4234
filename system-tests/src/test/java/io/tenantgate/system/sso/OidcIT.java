package io.tenantgate.system.sso;

import static io.tenantgate.system.harness.Timing.eventually;
import static io.tenantgate.system.harness.Timing.inParallel;
import static io.tenantgate.system.harness.Timing.letPass;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.oauth2.sdk.id.ClientID;
import com.nimbusds.oauth2.sdk.id.Issuer;
import com.nimbusds.openid.connect.sdk.Nonce;
import com.nimbusds.openid.connect.sdk.validators.IDTokenValidator;
import com.nimbusds.openid.connect.sdk.validators.LogoutTokenValidator;
import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.CookieJar;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.EchoApp;
import io.tenantgate.system.harness.Json;
import io.tenantgate.system.harness.Request;
import io.tenantgate.system.harness.Response;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import java.text.ParseException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OidcIT {
  static final Deployment DEPLOYMENT = Deployment.shared();

  /** Making a tenant's key takes a while, so the tests that do not change the tenant share one. */
  static final Tenant ACME =
      DEPLOYMENT
          .newTenant()
          .change(
              "{routing: {rules: [{path: '/admin', roles: ['admin']}, {path: '/fresh', fresh: true}, {path: '/vault', mfa: true}]}}");

  final User alice = ACME.addUser(DEPLOYMENT.uniqueName("alice"), "billing");
  final String logoutPath = "/" + DEPLOYMENT.uniqueName("logout");
  final OidcApp app =
      OidcApp.register(
          DEPLOYMENT,
          ACME,
          DEPLOYMENT.uniqueName("wiki"),
          "clientCredentials",
          true,
          "roles",
          List.of("admin"),
          "postLogoutRedirectUris",
          List.of("https://app.example/bye"),
          "backchannelLogoutUri",
          ACME.app().url() + logoutPath);
  final Client browser = alice.signIn();

  @Test
  void aCodeBecomesTokensThatSayWhoItIs() throws Exception {
    String address = alice.addAddress();
    Response back = browser.navigate(app.authorization());
    assertThat(back.redirectParameter("state")).contains("a&b");
    assertThat(back.redirectParameter("iss")).contains(app.issuer());
    String code = back.redirectParameter("code").orElseThrow();
    Response tokens = app.redeem(code).expect(200);

    var id =
        new IDTokenValidator(
                new Issuer(app.issuer()), new ClientID(app.id()), JWSAlgorithm.RS256, keys(app))
            .validate(SignedJWT.parse(tokens.text("/id_token")), new Nonce("n1"));
    assertThat(id.toJSONObject())
        .containsEntry("sub", alice.id())
        .containsEntry("email", address)
        .containsEntry("roles", List.of("billing"))
        .containsEntry("amr", List.of("pwd"));
    assertThat(bearing(tokens, app.path() + "/userinfo"))
        .hasText("/preferred_username", alice.username());
    assertThat(app.introspect(tokens.text("/access_token")))
        .hasJson("/active", "true")
        .hasText("/sub", alice.id());
    assertThat(
            DEPLOYMENT.admin().get(ACME.path() + "/sessions?username=" + alice.username()).items())
        .hasSize(1);

    String stored =
        DEPLOYMENT
            .inspect()
            .sql(
                "SELECT * FROM oauth_token JOIN application USING (tenant_id, client_id) JOIN issuer_key USING (tenant_id)")
            .query()
            .listOfRows()
            .toString();
    assertThat(
            stored
                + DEPLOYMENT.inspect().redisKeys("*")
                + DEPLOYMENT.services().stream().map(service -> service.log().text()).toList())
        .doesNotContain(
            code,
            tokens.text("/access_token").split("\\.", 2)[1],
            tokens.text("/refresh_token"),
            app.secret(),
            "\"d\":");
  }

  @Test
  void theGatewayTakesAnAccessTokenUnderTheSameRules() {
    Response tokens = app.tokens(browser);
    assertThat(bearing(tokens, "/orders")).cameFrom(ACME.app());
    EchoApp.Received seen =
        ACME.app().received().stream()
            .filter(each -> alice.id().equals(each.header("X-Identity-User-Id")))
            .findFirst()
            .orElseThrow();
    assertThat(seen.header("X-Identity-Method")).isEqualTo("oidc");
    assertThat(seen.header("Authorization")).isNull();
    assertThat(bearing(tokens, "/admin")).isProblem(403, "forbidden");
    assertThat(bearing(tokens, "/vault")).isProblem(403, "forbidden");
    assertThat(bearing(tokens, "/fresh")).hasStatus(200);
    assertThat(bearing(app.tokens(alice.signInRemembered().closeBrowser()), "/fresh"))
        .isProblem(401, "reauthentication_required");

    Client thief = DEPLOYMENT.newClient();
    thief.cookies().set(CookieJar.SESSION, tokens.text("/access_token").substring("tga_".length()));
    assertThat(thief.me()).as("it is no cookie").isUnauthenticated();
    assertThat(bearing(tokens, "/auth/api/admin/tenants")).isUnauthenticated();
  }

  @Test
  void aClientGetsTokensOfItsOwnOnlyIfItMay() {
    Response own = app.call("token", "grant_type", "client_credentials").expect(200);
    assertThat(bearing(own, "/admin")).hasStatus(200);
    assertThat(bearing(own, app.path() + "/userinfo")).hasStatus(403);
    assertThat(
            OidcApp.register(DEPLOYMENT, ACME, "plain")
                .call("token", "grant_type", "client_credentials"))
        .hasText("/error", "unauthorized_client");
    assertThat(app.call("token", "grant_type", "password"))
        .hasText("/error", "unsupported_grant_type");
    assertThat(
            new OidcApp(DEPLOYMENT, ACME, app.id(), "")
                .call("token", "grant_type", "client_credentials"))
        .hasStatus(401);

    DEPLOYMENT.admin().post(ACME.path() + "/clients/" + app.id() + "/secret", "{}").expect(200);
    assertRefusedEverywhere(own);
    assertThat(app.call("token", "grant_type", "client_credentials")).hasStatus(401);
  }

  @Test
  void ofManyWithOneCodeOrRefreshTokenOneWinsAndAReplayEndsTheGrant() {
    String code = app.code(browser);
    Response first = app.tokens(browser);
    for (List<Response> race :
        List.of(inParallel(8, i -> app.redeem(code)), inParallel(8, i -> app.refresh(first)))) {
      assertThat(race.stream().map(Response::status)).containsOnly(200, 400).containsOnlyOnce(200);
      Response winner =
          race.stream().filter(answer -> answer.status() == 200).findFirst().orElseThrow();
      assertRefusedEverywhere(winner);
      assertThat(app.refresh(winner)).hasText("/error", "invalid_grant");
    }
    assertThat(ACME.events("token_replayed"))
        .filteredOn(event -> event.path("username").asString().equals(alice.username()))
        .hasSize(2);
    assertThat(browser.get("/")).hasStatus(200);
  }

  @Test
  void aPublicClientRefreshesWithRotationAndRevokes() {
    OidcApp phone = OidcApp.register(DEPLOYMENT, ACME, "phone", "public", true);
    Response first = phone.tokens(browser);
    Response second = phone.refresh(first).expect(200);
    assertThat(second.text("/refresh_token")).isNotEqualTo(first.text("/refresh_token"));
    assertThat(app.refresh(second)).as("another client").hasText("/error", "invalid_grant");
    assertThat(phone.introspect(second.text("/access_token"))).hasStatus(401);

    bearing(first, "/").expect(200);
    phone.call("revoke", "token", first.text("/access_token")).expect(200);
    assertRefusedEverywhere(first);
    assertThat(bearing(second, "/")).hasStatus(200);
    phone.call("revoke", "token", second.text("/refresh_token")).expect(200);
    assertRefusedEverywhere(second);
    assertThat(phone.refresh(second)).hasText("/error", "invalid_grant");
  }

  @Test
  void aRequestThatIsWrongGetsNoCodeAndLeadsNowhereElse() {
    String good = app.authorization();
    for (String bad :
        List.of(
            good.replace("callback", "callback2"),
            good.replace("app.example", "foreign.example"),
            good.replace(app.id(), "nobody"))) {
      assertThat(browser.get(bad)).as(bad).isProblem(400, "invalid_request");
    }
    for (String weak :
        List.of(good.replace("S256", "plain"), good.replaceAll("&code_challenge\\w*=[^&]*", ""))) {
      assertThat(browser.navigate(weak).redirectParameter("error")).contains("invalid_request");
    }
    assertThat(
            app.call(
                "token",
                "grant_type",
                "authorization_code",
                "code",
                app.code(browser),
                "redirect_uri",
                OidcApp.REDIRECT,
                "code_verifier",
                "x".repeat(43)))
        .hasText("/error", "invalid_grant");
    assertThat(
            app.call(
                "token",
                "grant_type",
                "authorization_code",
                "code",
                app.code(browser),
                "redirect_uri",
                OidcApp.REDIRECT + "2",
                "code_verifier",
                OidcApp.VERIFIER))
        .hasText("/error", "invalid_grant");

    Client boss = ACME.addUser("boss", "admin").signIn();
    boss.post("/auth/api/impersonation", Map.of("username", alice.username(), "reason", "Support"))
        .expect(200);
    assertThat(boss.get(good)).isProblem(403, "forbidden");
  }

  @Test
  void promptAndMaxAgeAskForANewSignInOnce() {
    assertThat(
            DEPLOYMENT
                .newClient()
                .navigate(app.authorization() + "&prompt=none")
                .redirectParameter("error"))
        .contains("login_required");
    assertThat(
            browser
                .navigate(app.authorization() + "&prompt=none&max_age=0")
                .redirectParameter("error"))
        .contains("login_required");
    assertThat(
            browser
                .navigate(app.authorization() + "&prompt=none&max_age=600")
                .redirectParameter("code"))
        .isPresent();
    letPass(Duration.ofSeconds(2));
    for (String demand : List.of("&max_age=1", "&prompt=login")) {
      Response asked = browser.navigate(app.authorization() + demand);
      assertThat(asked.redirectParameter("reason")).contains("reauthentication_required");
      String next = asked.redirectParameter("next").orElseThrow();
      assertThat(browser.navigate(next).redirectParameter("code"))
          .as("going back without signing in")
          .isEmpty();
      assertThat(
              browser
                  .navigate(browser.signInByForm(alice, next).header("Location"))
                  .redirectParameter("code"))
          .isPresent();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"sign-out", "revocation", "role change", "deletion"})
  void endingASessionEndsItsTokensAndTellsItsApplications(String cause) throws Exception {
    Response tokens = app.tokens(browser);
    String unused = app.code(browser);
    DEPLOYMENT
        .gateways()
        .forEach(gateway -> bearing(DEPLOYMENT.newClient().via(gateway), tokens, "/").expect(200));
    switch (cause) {
      case "sign-out" -> browser.signOut().expect(204);
      case "revocation" -> DEPLOYMENT.admin().delete(ACME.path() + "/sessions").expect(204);
      case "role change" -> alice.change("{roles: []}");
      default -> DEPLOYMENT.admin().delete(alice.path()).expect(204);
    }
    assertRefusedEverywhere(tokens);
    assertThat(app.refresh(tokens)).hasText("/error", "invalid_grant");
    assertThat(app.redeem(unused)).hasText("/error", "invalid_grant");

    eventually(() -> assertThat(notices()).hasSize(1));
    var notice =
        new LogoutTokenValidator(
                new Issuer(app.issuer()), new ClientID(app.id()), JWSAlgorithm.RS256, keys(app))
            .validate(SignedJWT.parse(Surfer.parameter(notices().get(0).body(), "logout_token")));
    assertThat(notice.getSessionID().getValue())
        .isEqualTo(SignedJWT.parse(tokens.text("/id_token")).getJWTClaimsSet().getClaim("sid"));
  }

  @Test
  void anApplicationThatWasDownIsToldLater() {
    ACME.app().on(logoutPath, (request, response) -> response.status(503).send());
    app.tokens(browser);
    browser.signOut();
    String mine = " application_login WHERE user_id = '" + alice.id() + "'";
    eventually(() -> assertThat(notices()).hasSize(1));
    ACME.app().on(logoutPath, (request, response) -> response.status(200).send());
    DEPLOYMENT.inspect().sql("UPDATE" + mine.replace("WHERE", "SET due_at = 0 WHERE")).update();
    eventually(
        () ->
            assertThat(
                    DEPLOYMENT
                        .inspect()
                        .sql("SELECT COUNT(*) FROM" + mine)
                        .query(Integer.class)
                        .single())
                .isZero());
    assertThat(notices()).hasSize(2);
  }

  @Test
  void logoutNeedsAnIdTokenOrThePersonsWord() {
    String logout =
        app.path()
            + "/connect/logout?state=s&post_logout_redirect_uri="
            + Request.encode("https://app.example/bye");
    assertThat(
            browser
                .navigate(logout + "&id_token_hint=forged&client_id=" + app.id())
                .expect(200)
                .body())
        .contains("Sign out?");
    assertThat(browser.me()).hasStatus(200);
    Client other = alice.signIn();
    assertThat(
            other
                .withCsrf("POST", "/auth/logout/application")
                .form(
                    Json.object(
                        "tenant",
                        ACME.id(),
                        "client_id",
                        app.id(),
                        "post_logout_redirect_uri",
                        "https://foreign.example/"))
                .send()
                .header("Location"))
        .startsWith("/auth/login");
    assertThat(other.me()).isUnauthenticated();

    Response posted =
        browser
            .request("POST", app.path() + "/connect/logout")
            .header("Origin", "https://app.example")
            .form(
                Json.object(
                    "id_token_hint",
                    app.tokens(browser).text("/id_token"),
                    "state",
                    "s",
                    "post_logout_redirect_uri",
                    "https://app.example/bye"))
            .send()
            .expect(303);
    assertThat(browser.copy().navigate(posted.header("Location")))
        .redirectsTo("https://app.example/bye?state=s");
    assertThat(browser.me()).isUnauthenticated();
  }

  @Test
  void nothingOfOneTenantWorksAtAnotherAndKeysRotate() throws Exception {
    Tenant globex = DEPLOYMENT.newTenant();
    OidcApp twin = OidcApp.register(DEPLOYMENT, globex, app.id());
    Response tokens = app.tokens(browser);
    assertThat(browser.navigate(twin.authorization())).redirectsToSignIn();
    assertThat(twin.redeem(app.code(browser))).hasText("/error", "invalid_grant");
    assertThat(twin.refresh(tokens)).hasText("/error", "invalid_grant");
    assertThat(twin.introspect(tokens.text("/access_token"))).hasJson("/active", "false");
    assertThat(new OidcApp(DEPLOYMENT, globex, app.id(), app.secret()).introspect("x"))
        .hasStatus(401);
    assertThat(bearing(tokens, twin.path() + "/userinfo")).hasStatus(401);
    assertThat(
            DEPLOYMENT
                .newClient()
                .request("GET", "/")
                .header(
                    "Authorization",
                    "Bearer " + tokens.text("/access_token").replace(ACME.id(), globex.id()))
                .send())
        .isProblem(401, "bad_credentials");
    twin.call("revoke", "token", tokens.text("/refresh_token")).expect(200);
    browser.navigate(twin.path() + "/connect/logout?id_token_hint=" + tokens.text("/id_token"));
    assertThat(bearing(tokens, "/")).cameFrom(ACME.app());
    for (String near :
        List.of(
            app.path() + "x",
            app.path() + "/x",
            "/auth/t/" + ACME.id().toUpperCase(Locale.ROOT),
            "/auth/t/platform",
            "/auth/t/x/" + ACME.id())) {
      assertThat(browser.get(near + "/.well-known/openid-configuration"))
          .as(near)
          .isProblem(404, "not_found");
    }

    Client bob = globex.addUser("bob").signIn();
    String first = keyOf(twin.tokens(bob));
    assertThat(keys(app).getKeyByKeyId(first)).isNull();
    String age = "UPDATE issuer_key SET created_at = created_at - ? WHERE tenant_id = ?";
    DEPLOYMENT.inspect().sql(age, Duration.ofDays(30).toMillis(), globex.id()).update();
    assertThat(keys(twin).getKeys()).hasSize(2);
    assertThat(keyOf(twin.tokens(bob))).as("a new key is published first").isEqualTo(first);
    DEPLOYMENT.inspect().sql(age, Duration.ofHours(1).toMillis(), globex.id()).update();
    Response last = twin.tokens(bob);
    assertThat(keyOf(last)).isNotEqualTo(first);
    assertThat(keys(twin).getKeys())
        .extracting(key -> key.getKeyID())
        .containsExactly(keyOf(last), first);

    bearing(last, "/").expect(200);
    DEPLOYMENT.admin().delete(globex.path() + "/clients/" + twin.id()).expect(204);
    assertThat(bearing(last, "/")).isProblem(401, "bad_credentials");
  }

  List<EchoApp.Received> notices() {
    return ACME.app().received().stream()
        .filter(request -> request.target().equals(logoutPath))
        .toList();
  }

  void assertRefusedEverywhere(Response tokens) {
    DEPLOYMENT
        .gateways()
        .forEach(
            gateway ->
                assertThat(bearing(DEPLOYMENT.newClient().via(gateway), tokens, "/"))
                    .isProblem(401, "bad_credentials"));
    assertThat(bearing(tokens, app.path() + "/userinfo")).hasStatus(401);
  }

  static Response bearing(Response tokens, String path) {
    return bearing(DEPLOYMENT.newClient(), tokens, path);
  }

  static Response bearing(Client client, Response tokens, String path) {
    return client
        .request("GET", path)
        .header("Authorization", "Bearer " + tokens.text("/access_token"))
        .send();
  }

  static JWKSet keys(OidcApp app) throws ParseException {
    return JWKSet.parse(DEPLOYMENT.newClient().get(app.path() + "/oauth2/jwks").expect(200).body());
  }

  static String keyOf(Response tokens) throws ParseException {
    return SignedJWT.parse(tokens.text("/id_token")).getHeader().getKeyID();
  }
}
