package io.tenantgate.system.signin;

import static io.tenantgate.system.harness.Timing.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.CookieJar;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Json;
import io.tenantgate.system.harness.Response;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever state a browser is in, our pages show, and lead somewhere. */
class WayOnIT {
  final Deployment deployment = Deployment.shared();
  final Tenant acme = deployment.newTenant();
  final User alice = acme.addUser("alice");
  final Client browser = deployment.newClient();

  @Test
  void aSignInFormThatOutlivedItsCookieShowsAgainWithItsNext() {
    Map<String, Object> form = alice.credentials();
    form.putAll(Json.object("next", "/orders?id=7", "_csrf", "a-token-whose-cookie-is-gone"));
    Response refused =
        browser.request("POST", "/auth/login").header("Accept", "text/html").form(form).send();

    assertThat(refused).redirectsToSignIn();
    assertThat(acme.sessions()).isEmpty();
    assertThat(browser.navigate(refused.header("Location")).body())
        .contains("Sign in once more", "value=\"/orders?id=7\"", "value=\"alice\"");
    assertThat(browser.signInByForm(alice, "/orders?id=7")).redirectsTo("/orders?id=7");
    assertThat(
            deployment.newClient().request("POST", "/auth/login").json(alice.credentials()).send())
        .isProblem(403, "csrf");
  }

  @Test
  void anApplicationsOwnCsrfCookieIsLeftAloneAndBothWork() {
    String own = "eyJpdiI6IkxhcmF2ZWwiLCJ2YWx1ZSI6IngifQ%3D%3D";
    browser.cookies().set(CookieJar.CSRF, own);
    String inForm = browser.get("/auth/api/csrf").text("/token");
    browser.navigate("/auth/login").expect(200);
    assertThat(browser.cookies().get(CookieJar.CSRF)).isEqualTo(own);

    for (String token : List.of(inForm, own, own.replace("%3D", "="))) {
      browser
          .request("POST", "/auth/login")
          .header("X-XSRF-TOKEN", token)
          .json(alice.credentials())
          .send()
          .expect(200);
    }
    browser.get("/").expect(200);
    assertThat(acme.app().last().header("Cookie"))
        .contains("XSRF-TOKEN=" + own)
        .doesNotContain("tg_csrf");
    browser.cookies().set(CookieJar.CSRF, "set-again-by-the-application%3D");
    assertThat(browser.request("POST", "/auth/logout").header("X-XSRF-TOKEN", own).send())
        .isProblem(403, "csrf");
    browser
        .request("POST", "/auth/logout")
        .header("Accept", "text/html")
        .form(Json.object("_csrf", inForm))
        .send()
        .expect(302);
    assertThat(acme.sessions()).isEmpty();
  }

  @Test
  void aFormThatIsSentAfterItsSessionEndedGetsAPageThatLeadsBack() {
    for (String target : List.of("/orders", "/auth/account")) {
      Response page =
          browser
              .withCsrf("POST", target)
              .header("Accept", "text/html")
              .header("Referer", deployment.publicUrl() + "/orders/new")
              .form(Json.object("do", "everywhere"))
              .send();
      assertThat(page).hasStatus(401).hasHeader("Content-Type", "text/html;charset=UTF-8");
      assertThat(page.body())
          .contains("The form was not sent", "href=\"/auth/login?next=%2Forders%2Fnew");
    }
    assertThat(browser.request("POST", "/orders").send())
        .hasStatus(401)
        .hasHeader("Content-Type", "application/problem+json");
  }

  @Test
  void noErrorPageIsADeadEnd() {
    assertThat(browser.navigate("/auth/reset?token=spent").body())
        .contains("href=\"/auth/forgot\"");
    Client signedIn = alice.signIn();
    assertThat(signedIn.navigate("/auth/nowhere").body()).contains("href=\"/\"");
    acme.change("{routing: {targets: []}}");
    eventually(
        () ->
            assertThat(signedIn.navigate("/orders").body())
                .contains("no_route", "href=\"/auth/account\"", "href=\"/orders\""));
  }

  @ParameterizedTest
  @ValueSource(ints = {2_000, 4_000, 10_000})
  void theSignInPageShowsForAnyAddress(int pairs) {
    Response sentOn = browser.navigate("/app?" + "a&".repeat(pairs));
    assertThat(sentOn).redirectsToSignIn();
    assertThat(sentOn.redirectParameter("next"))
        .contains(pairs <= 4_000 ? "/app?" + "a&".repeat(pairs) : "/");
    assertThat(browser.navigate(sentOn.header("Location"))).hasStatus(200);
  }

  @Test
  void passwordManagersAreLedToTheAccountPageUnlessARuleNamesTheAddress() {
    String address = "/.well-known/change-password";
    Client signedIn = alice.signIn();
    assertThat(browser.navigate(address)).redirectsTo("/auth/account");
    assertThat(signedIn.navigate(address)).redirectsTo("/auth/account");
    acme.change("{routing: {rules: [{path: '" + address + "'}]}}");
    eventually(() -> assertThat(signedIn.navigate(address)).cameFrom(acme.app()));
  }
}
