package io.tenantgate.system.sso;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.system.harness.AuthenticatorApp;
import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Json;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What we make of a provider that says less, or something else, than we asked. */
class ProviderAnswersIT {
  static final String ROLES =
      "{createUsers: true, roleClaim: 'groups', roleMappings: [{value: 'finance', roles: ['billing']}, {value: 'it', roles: ['admin']}]}";

  final Deployment deployment = Deployment.shared();
  final Tenant acme =
      deployment.newTenant().change("{routing: {rules: [{path: '/pay', fresh: true}]}}");
  @AutoClose final ScriptedProvider provider = new ScriptedProvider(deployment, acme, "");

  @Test
  void anAnswerIsFreshOnlyIfItSaysSoOrWasDemanded() {
    provider.save("{createUsers: true}");
    assertThat(provider.signIn("{sub: 'ann'}")).isEqualTo("/orders");
    assertThat(provider.asked).doesNotContain("prompt=");
    assertThat(provider.browser.post("/auth/api/me/totp", "{}"))
        .isProblem(401, "reauthentication_required");
    assertThat(provider.browser.get("/pay")).isProblem(401, "reauthentication_required");
    assertThat(
            OidcApp.claims(
                OidcApp.register(deployment, acme, "wiki")
                    .tokens(provider.browser)
                    .text("/id_token")))
        .doesNotContainKey("auth_time");

    provider.signIn("{sub: 'ann', auth_time: " + secondsAgo(3600) + "}");
    assertThat(provider.browser.post("/auth/api/me/totp", "{}"))
        .isProblem(401, "reauthentication_required");
    provider.signIn("{sub: 'ann', auth_time: " + secondsAgo(5) + "}");
    assertThat(provider.browser.post("/auth/api/me/totp", "{}")).hasStatus(200);
  }

  @Test
  void theServerDecidesWhenANewSignInIsDemanded() {
    provider.save("{createUsers: true}");
    OidcApp app = OidcApp.register(deployment, acme, "wiki");
    deployment
        .admin()
        .put(
            acme.path() + "/clients/portal",
            "{protocol: 'cas', redirectUris: ['https://app.example/']}")
        .expect(201);
    for (String request :
        List.of(
            app.authorization() + "&prompt=login",
            app.authorization() + "&max_age=0",
            app.path() + "/cas/login?service=https://app.example/&renew=true")) {
      String next =
          deployment.newClient().navigate(request).redirectParameter("next").orElseThrow();
      assertThat(provider.signIn(next, "{sub: 'ann', auth_time: " + secondsAgo(300) + "}"))
          .contains("cause=not_fresh");
      assertThat(provider.asked).contains("prompt=login", "max_age=0");
      String back = provider.signIn(next, "{sub: 'ann'}");
      assertThat(provider.browser.navigate(back).header("Location"))
          .matches("https://app.example/.*(code|ticket)=.*");

      // A silent answer to another trip does not count for this request.
      provider.signIn("{sub: 'ann'}");
      assertThat(provider.browser.navigate(request)).redirectsToSignIn();
      assertThat(provider.browser.navigate(next)).redirectsToSignIn();
    }
  }

  @Test
  void aFactorIsSetUpOnlyAfterANewSignInAtTheProvider() {
    provider.save("{createUsers: true}");
    acme.change("{signIn: {mfa: 'required'}}");
    String again = provider.signIn("{sub: 'ann'}");
    assertThat(again).contains("prompt=login");
    assertThat(provider.browser.post("/auth/api/me/totp", "{}")).hasStatus(401);
    assertThat(provider.answer(again, "{sub: 'ann'}")).isEqualTo("/auth/login/mfa");
    Client pending = provider.browser;
    String old = "{sub: 'ann', auth_time: " + secondsAgo(3600) + "}";
    assertThat(
            provider.answer(provider.signIn("/auth/t/x/oauth2/authorize?max_age=86400", old), old))
        .as("a client's max_age does not relax our own demand")
        .contains("cause=not_fresh");
    AuthenticatorApp.enrol(pending);
    assertThat(pending.get("/")).cameFrom(acme.app());
  }

  @Test
  void requiredClaimsHoldAtEverySignIn() {
    provider.save("{createUsers: true}");
    assertThat(provider.test()).hasJson("/ok", "true");
    assertThat(provider.test().text("/warnings/0")).contains("requiredClaims");
    Client admin = acme.addUser("boss", "admin").signIn();
    assertThat(admin.navigate("/auth/admin" + provider.path()).body()).contains("id=\"open\"");
    provider.signIn("{sub: 'stranger'}");
    Client stranger = provider.browser;

    provider.save("{requiredClaims: {hd: ['acme.example', 'acme.test'], 'org.staff': [true]}}");
    provider.userinfo = new ScriptedProvider.Answer(200, "{sub: 'stranger'}");
    assertThat(stranger.get("/")).isUnauthenticated();
    assertThat(provider.test().body()).doesNotContain("requiredClaims");
    assertThat(admin.navigate("/auth/admin" + provider.path()).body())
        .doesNotContain("id=\"open\"");
    for (String claims :
        List.of(
            "",
            "hd: 'acme.example'",
            "hd: 'other.example', org: {staff: true}",
            "hd: [], org: {staff: true}")) {
      assertThat(
              provider.signIn("{" + claims + (claims.isEmpty() ? "" : ", ") + "sub: 'stranger'}"))
          .as(claims)
          .contains("cause=claim_mismatch");
    }
    assertThat(provider.signIn("{sub: 'ann', hd: ['x', 'acme.test'], org: {staff: true}}"))
        .isEqualTo("/orders");
  }

  @Test
  void notKnowingSomeonesGroupsChangesNothing() {
    provider.save(ROLES);
    provider.signIn("{sub: 'ann', preferred_username: 'ann', groups: ['finance']}");
    Client first = provider.browser;
    for (int status : List.of(429, 401, 503)) {
      provider.userinfo = new ScriptedProvider.Answer(status, "{}");
      String page = provider.signIn("{sub: 'ann'}");
      assertThat(provider.browser.navigate(page).body()).contains("Nothing was changed");
      assertThat(provider.lastFailure()).contains("userinfo endpoint answered " + status);
    }
    provider.userinfo = new ScriptedProvider.Answer(200, "{sub: 'someone else', groups: []}");
    assertThat(provider.signIn("{sub: 'ann'}")).contains("cause=claims_unknown");
    provider.userinfo = new ScriptedProvider.Answer(200, "{sub: 'ann'}");
    assertThat(provider.signIn("{sub: 'ann', groups: [{name: 'finance'}]}"))
        .contains("cause=claims_unknown");
    assertThat(first.me()).hasJson("/roles", "['billing']");

    provider.signIn("{sub: 'ann'}");
    assertThat(provider.browser.me()).as("known to have none").hasJson("/roles", "[]");
  }

  @Test
  void aClaimThatWasNeverSwitchedOnDoesNotUnseatTheLastAdmin() {
    provider.save(ROLES);
    provider.userinfo = new ScriptedProvider.Answer(200, "{sub: 'b'}");
    User boss = acme.addUser("boss", "admin");
    deployment
        .admin()
        .post(provider.path() + "/links", "{username: 'boss', subject: 'b'}")
        .expect(201);
    assertThat(provider.signIn("{sub: 'b'}")).contains("cause=claims_unknown");
    assertThat(boss.signIn().me()).hasJson("/roles", "['admin']");
  }

  @Test
  void aProviderCannotNameAUserAfterAClientOrAKey() {
    provider.save("{createUsers: true}");
    for (String name : List.of("client:billing", "API-KEY:backup")) {
      assertThat(provider.signIn("{sub: 'x', preferred_username: '" + name + "'}"))
          .contains("error=not_linked");
      assertThat(provider.lastFailure()).contains("is reserved");
    }
    assertThat(deployment.admin().list(acme.path() + "/users")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "400, invalid_grant, true",
    "401, access_denied, false",
    "400, invalid_client, false",
    "400, unauthorized_client, false",
    "400, unsupported_grant_type, false",
    "404, not_found, false",
    "429, too_many_requests, false",
    "500, server_error, false"
  })
  void testConnectionPassesOnlyIfNothingButTheCodeIsRefused(int status, String error, String ok) {
    provider.save("{}");
    provider.token = new ScriptedProvider.Answer(status, Map.of("error", error));
    assertThat(provider.test()).hasJson("/ok", ok);
  }

  @Test
  void strangersLogoutTokensDoNotUseUpTheTenantsCalls() {
    provider.save("{}");
    String unknownKey =
        Base64.getUrlEncoder()
                .withoutPadding()
                .encodeToString("{\"alg\":\"RS256\",\"kid\":\"x\"}".getBytes(UTF_8))
            + ".e30.c2ln";
    for (int i = 0; i < 12; i++) {
      deployment
          .newClient()
          .request("POST", "/auth/t/" + acme.id() + "/providers/staff/logout")
          .form(Json.object("logout_token", unknownKey))
          .send()
          .expect(400);
    }
    assertThat(provider.keyFetches()).as("twice at each auth service").isBetween(2L, 4L);
  }

  @Test
  void aMaxAgeDemandsANewSignInOnlyIfTheProvidersIsOlder() {
    provider.save("{createUsers: true}");
    String request = OidcApp.register(deployment, acme, "wiki").authorization() + "&max_age=3600";
    String next = deployment.newClient().navigate(request).redirectParameter("next").orElseThrow();
    assertThat(provider.signIn(next, "{sub: 'ann', auth_time: " + secondsAgo(1200) + "}"))
        .isEqualTo(next);
    assertThat(provider.asked).doesNotContain("prompt=");
    assertThat(provider.browser.navigate(next).redirectParameter("code")).isPresent();

    for (String claims :
        List.of("{sub: 'ann'}", "{sub: 'ann', auth_time: " + secondsAgo(7200) + "}")) {
      String again = provider.signIn(next, claims);
      assertThat(again).contains("prompt=login");
      assertThat(provider.answer(again, "{sub: 'ann', auth_time: " + secondsAgo(0) + "}"))
          .isEqualTo(next);
    }
  }

  @Test
  void aReturnThatComesTwiceOrWithoutItsCookieKeepsItsNext() {
    provider.save("{createUsers: true}");
    provider.signIn("{sub: 'ann'}");
    assertThat(provider.browser.navigate(provider.answer(provider.asked, "{sub: 'ann'}")))
        .redirectsTo("/orders");
    provider.browser = deployment.newClient();
    assertThat(provider.answer(provider.asked, "{sub: 'ann'}"))
        .contains("timedOut", "next=%2Forders");
    assertThat(acme.sessions()).hasSize(1);
  }

  @Test
  void aNestedClaimIsFoundUnderAKeyWithDotsAndInUserinfo() {
    provider.save(ROLES);
    provider.save("{roleClaim: 'resource_access.app.example.com.roles'}");
    provider.userinfo =
        new ScriptedProvider.Answer(
            200, "{sub: 'ann', resource_access: {'app.example.com': {roles: ['finance']}}}");
    provider.signIn("{sub: 'ann', resource_access: {account: {roles: ['it']}}}");
    assertThat(provider.browser.me()).hasJson("/roles", "['billing']");
  }

  @Test
  void aNewKeyUnderTheOldIdIsFetched() {
    provider.save("{createUsers: true}");
    provider.signIn("{sub: 'ann'}");
    provider.replaceKey();
    assertThat(provider.signIn("{sub: 'ann'}")).isEqualTo("/orders");
  }

  static long secondsAgo(int seconds) {
    return Instant.now().getEpochSecond() - seconds;
  }
}
