package io.tenantgate.system.sso;

import static io.tenantgate.system.sso.OidcApp.claims;
import static io.tenantgate.system.sso.OidcIT.ACME;
import static io.tenantgate.system.sso.OidcIT.DEPLOYMENT;
import static io.tenantgate.system.sso.OidcIT.bearing;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.PlainJWT;
import com.nimbusds.oauth2.sdk.as.AuthorizationServerMetadata;
import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Json;
import io.tenantgate.system.harness.Request;
import io.tenantgate.system.harness.Response;
import io.tenantgate.system.harness.User;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** What the specifications of OAuth and OpenID Connect ask beyond the usual flow. */
class ProtocolIT {
  final User alice = ACME.addUser(DEPLOYMENT.uniqueName("alice"));
  final OidcApp app =
      OidcApp.register(
          DEPLOYMENT,
          ACME,
          DEPLOYMENT.uniqueName("wiki"),
          "postLogoutRedirectUris",
          List.of("https://app.example/bye"));
  final Client browser = alice.signIn();

  @Test
  void aHintGetsACodeOnlyForThePersonThatItNames() {
    String hinted = app.authorization() + "&id_token_hint=" + app.tokens(browser).text("/id_token");
    User bob = ACME.addUser(DEPLOYMENT.uniqueName("bob"));
    Client bobs = bob.signIn();
    assertThat(browser.navigate(hinted + "&prompt=none").redirectParameter("code")).isPresent();
    assertError(bobs.navigate(hinted + "&prompt=none"), "login_required");
    assertError(browser.navigate(hinted + "x&prompt=none"), "login_required");

    assertError(signInAfter(bobs, hinted, bob), "login_required");
    assertThat(signInAfter(bobs, hinted, alice).redirectParameter("code")).isPresent();
    assertThat(signInAfter(bobs, hinted + "x", bob).redirectParameter("code")).isPresent();
  }

  @Test
  void errorsGoBackToTheApplicationOnceItsAddressIsChecked() {
    String good = app.authorization();
    Map.of(
            good + "&request=e30.e30.",
            "request_not_supported",
            good + "&request_uri=https://app.example/r",
            "request_uri_not_supported",
            good + "&registration=%7B%7D",
            "registration_not_supported",
            good.replace("type=code", "type=token"),
            "unsupported_response_type",
            good.replace("type=code", "type=code%20id_token"),
            "unsupported_response_type",
            good.replace("response_type=code&", ""),
            "invalid_request",
            good + "&response_mode=web_message",
            "invalid_request",
            good + "&max_age=soon",
            "invalid_request",
            good + "&prompt=none%20login",
            "invalid_request",
            good.replace("n1", "n".repeat(513)),
            "invalid_request")
        .forEach(
            (bad, error) -> {
              assertError(browser.navigate(bad), error);
              assertError(DEPLOYMENT.newClient().navigate(bad), error);
              assertThat(browser.get(bad.replace("callback", "other")))
                  .isProblem(400, "invalid_request");
            });
    assertThat(browser.get(good + "&redirect_uri=https://foreign.example/"))
        .isProblem(400, "invalid_request");

    Client boss = ACME.addUser(DEPLOYMENT.uniqueName("boss"), "admin").signIn();
    boss.post("/auth/api/impersonation", Map.of("username", alice.username(), "reason", "Support"))
        .expect(200);
    assertError(boss.navigate(good + "&prompt=none"), "login_required");
  }

  @Test
  void theAnswerComesInTheModeThatWasAskedFor() {
    assertThat(browser.navigate(app.authorization() + "&response_mode=fragment").header("Location"))
        .startsWith(OidcApp.REDIRECT + "#code=");
    String posted = app.authorization() + "&response_mode=form_post";
    Response page = browser.navigate(posted.replace("a%26b", "%22%3E%3Cb%3E")).expect(200);
    assertThat(page.body())
        .contains("action=\"" + OidcApp.REDIRECT, "name=\"code\"", "&quot;&gt;&lt;b&gt;")
        .doesNotContain("_csrf");
    assertThat(page.header("Cache-Control")).contains("no-store");
    assertThat(DEPLOYMENT.newClient().navigate(posted + "&prompt=none").body())
        .contains("value=\"login_required\"");

    String object =
        new PlainJWT(
                new JWTClaimsSet.Builder()
                    .claim("response_mode", "form_post")
                    .claim("state", "inner")
                    .build())
            .serialize();
    assertThat(
            browser
                .navigate(app.authorization().replace("&state=a%26b", "") + "&request=" + object)
                .body())
        .contains("value=\"request_not_supported\"", "value=\"inner\"");
  }

  @Test
  void aNativeApplicationMayUseAnyLoopbackPortOrASchemeOfItsOwn() {
    OidcApp tool =
        OidcApp.register(
            DEPLOYMENT,
            ACME,
            DEPLOYMENT.uniqueName("tool"),
            "public",
            true,
            "redirectUris",
            List.of(
                "http://localhost/cb",
                "http://127.0.0.1:1/cb",
                "http://[::1]/cb",
                "com.example.app:/cb"));
    for (String address :
        List.of(
            "http://localhost:51004/cb",
            "http://127.0.0.1:51004/cb",
            "http://[::1]:51004/cb",
            "com.example.app:/cb")) {
      Response back = browser.navigate(leadingTo(tool, address));
      assertThat(back.header("Location")).startsWith(address + "?code=");
      tool.redeem(back.redirectParameter("code").orElseThrow(), address).expect(200);
    }
    for (String address :
        List.of(
            "http://localhost:51004/other",
            "https://localhost:51004/cb",
            "http://localhost:1@foreign.example/cb",
            "http://localhost.foreign.example:1/cb",
            "http://localhost:1/cb#x")) {
      assertThat(browser.get(leadingTo(tool, address))).isProblem(400, "invalid_request");
    }
    assertThat(
            DEPLOYMENT
                .admin()
                .put(ACME.path() + "/clients/x", "{protocol: 'oidc', redirectUris: ['myapp://cb']}")
                .expect(400)
                .body())
        .contains("reversed domain name");
  }

  @Test
  void onlyItsOwnClientLearnsThatARefreshTokenIsActive() {
    Response tokens = app.tokens(browser);
    OidcApp other = OidcApp.register(DEPLOYMENT, ACME, DEPLOYMENT.uniqueName("api"));
    assertThat(other.introspect(tokens.text("/refresh_token"))).hasJson("", "{active: false}");
    assertThat(other.introspect(tokens.text("/access_token"))).hasJson("/active", "true");
    assertThat(app.introspect(tokens.text("/refresh_token"))).hasJson("/active", "true");
  }

  @Test
  void refusedCredentialsAreChallenged() {
    for (String endpoint : List.of("token", "introspect", "revoke")) {
      Response refused =
          new OidcApp(DEPLOYMENT, ACME, app.id(), "wrong")
              .call(endpoint, "grant_type", "client_credentials", "token", "x");
      assertThat(refused).hasStatus(401).hasText("/error", "invalid_client");
      assertThat(refused.header("WWW-Authenticate")).startsWith("Basic realm=");
    }
    String token = app.tokens(browser).text("/access_token");
    assertThat(userinfoByForm(token).send()).hasText("/sub", alice.id());
    assertThat(userinfoByForm(token).header("Authorization", "Bearer " + token).send())
        .hasStatus(400);
    assertThat(userinfoByForm(token + "x").send())
        .hasHeader("WWW-Authenticate", "Bearer error=\"invalid_token\"");
    assertThat(browser.get(app.path() + "/userinfo"))
        .hasStatus(401)
        .hasHeader("WWW-Authenticate", "Bearer realm=\"Tenantgate\"");
  }

  @Test
  void metadataIsAtTheAddressOfRfc8414AndTheRestIsTheApplications() throws Exception {
    String known = "/.well-known/oauth-authorization-server";
    String body = DEPLOYMENT.newClient().get(known + app.path()).expect(200).body();
    assertThat(AuthorizationServerMetadata.parse(body).getIssuer().getValue())
        .isEqualTo(app.issuer());
    assertThat(browser.get(known + "/auth/t/nobody")).isProblem(404, "not_found");
    for (String theirs : List.of(known, known + "/mcp", known + app.path() + "/more")) {
      assertThat(browser.get(theirs)).cameFrom(ACME.app());
    }
  }

  @Test
  void aHintEndsNothingUnaskedIfTheAddressIsUnknownOrTheBrowserIsAnothers() {
    String logout =
        app.path() + "/connect/logout?id_token_hint=" + app.tokens(browser).text("/id_token");
    for (String address : List.of("https://foreign.example/", "https://app.example/bye?a=b")) {
      String misdirected = logout + "&post_logout_redirect_uri=" + Request.encode(address);
      assertThat(browser.navigate(misdirected).expect(200).body()).contains("Sign out?");
      assertThat(DEPLOYMENT.newClient().get(misdirected)).isProblem(400, "invalid_request");
      assertThat(browser.me()).hasStatus(200);
    }

    Client bobs = ACME.addUser(DEPLOYMENT.uniqueName("bob")).signInRemembered().closeBrowser();
    assertThat(bobs.navigate(logout).expect(200).body()).contains("Sign out?");
    assertThat(bobs.me()).hasStatus(200);
    assertThat(browser.me()).isUnauthenticated();
  }

  @Test
  void acrAndEmailVerifiedSayWhatIsTrueAndNotWhatWasAskedFor() {
    assertThat(claims(app.tokens(browser).text("/id_token")))
        .doesNotContainKeys("email", "email_verified");
    alice.addAddress();
    Response back = browser.navigate(app.authorization() + "&acr_values=2");
    Response tokens = app.redeem(back.redirectParameter("code").orElseThrow());
    assertThat(claims(tokens.text("/id_token")))
        .containsAllEntriesOf(Json.object("acr", "1", "email_verified", false));
    assertThat(bearing(tokens, app.path() + "/userinfo")).hasJson("/email_verified", "false");
    assertThat(claims(app.tokens(alice.signInRemembered().closeBrowser()).text("/id_token")))
        .containsEntry("acr", "0");
    assertThat(browser.get(app.path() + "/.well-known/openid-configuration"))
        .hasJson("/acr_values_supported", "['0', '1', '2']");
  }

  Request userinfoByForm(String token) {
    return DEPLOYMENT
        .newClient()
        .request("POST", app.path() + "/userinfo")
        .body("application/x-www-form-urlencoded;charset=UTF-8", "access_token=" + token);
  }

  static String leadingTo(OidcApp client, String address) {
    return client
        .authorization()
        .replace(Request.encode(OidcApp.REDIRECT), Request.encode(address));
  }

  static Response signInAfter(Client client, String authorization, User user) {
    String next = client.navigate(authorization).redirectParameter("next").orElseThrow();
    return client.navigate(client.signInByForm(user, next).header("Location"));
  }

  void assertError(Response back, String error) {
    assertThat(back.header("Location")).as("%s", back).startsWith(OidcApp.REDIRECT + "?error=");
    assertThat(back.redirectParameter("error")).contains(error);
    assertThat(back.redirectParameter("state")).contains("a&b");
    assertThat(back.redirectParameter("iss")).contains(app.issuer());
  }
}
