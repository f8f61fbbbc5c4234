package io.tenantgate.system.sso;

import static io.tenantgate.system.harness.Timing.eventually;
import static io.tenantgate.system.sso.ProtocolIT.leadingTo;
import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.system.harness.Browser;
import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.EchoApp;
import io.tenantgate.system.harness.Json;
import io.tenantgate.system.harness.Request;
import io.tenantgate.system.harness.Response;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import java.net.URI;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Mono;

/** Applications on another site than ours, where a browser's rules on cookies and origins apply. */
class OtherSitesIT {
  static final String ALLOWED = "Access-Control-Allow-Origin";
  static final String CREDENTIALS = "Access-Control-Allow-Credentials";

  /** An application without a server: all that it learns, it fetches itself. */
  static final String REDEEM =
      """
      const [issuer, form, done] = arguments;
      const json = (...call) => fetch(...call).then(answer => answer.json());
      (async () => {
        const server = await json(issuer + '/.well-known/openid-configuration');
        const keys = await json(server.jwks_uri);
        const tokens = await json(server.token_endpoint, {method: 'POST', body: new URLSearchParams(form)});
        const person = await json(server.userinfo_endpoint, {headers: {Authorization: 'Bearer ' + tokens.access_token}});
        const withCookies = await fetch(server.userinfo_endpoint, {credentials: 'include'}).then(() => 'read', () => 'blocked');
        return {keys: keys.keys.length, sub: person.sub, idToken: tokens.id_token, withCookies};
      })().then(done, failure => done({failure: String(failure)}));
      """;

  final Deployment deployment = Deployment.shared();
  final Tenant acme = deployment.newTenant();
  final User alice = acme.addUser("alice");
  final String site = "http://app.example:" + URI.create(acme.app().url()).getPort();
  final String callback = site + "/callback";
  final OidcApp app =
      OidcApp.register(
          deployment,
          acme,
          "spa",
          "public",
          true,
          "redirectUris",
          List.of(callback),
          "postLogoutRedirectUris",
          List.of(site + "/bye"));

  @Test
  void aBrowserSignsInAndOutByEachProtocol() {
    acme.app()
        .on(
            "/",
            (request, response) ->
                response.header("Content-Type", "text/html").sendString(Mono.just("<p>App</p>")));
    try (Browser browser = new Browser("other-sites", "app.example")) {
      String idToken = signInWithoutAServer(browser);
      signInByFormPost(browser);

      submit(browser, app.path() + "/connect/logout", logout(idToken, "/elsewhere"));
      assertThat(browser.text("h1")).isEqualTo("Sign out?");
      assertThat(acme.sessions()).hasSize(1);
      submit(browser, app.path() + "/connect/logout", logout(idToken, "/bye"));
      assertThat(browser.url()).isEqualTo(site + "/bye?state=s");
      assertThat(acme.sessions()).isEmpty();

      signInAndOutByCas(browser);
    }
  }

  @Test
  void tokensAreServedOnlyToThePagesOfThePublicClientThatAsks() {
    Client stranger = deployment.newClient();
    for (String open :
        List.of(
            app.path() + "/.well-known/openid-configuration",
            app.path() + "/oauth2/jwks",
            "/.well-known/oauth-authorization-server" + app.path())) {
      Response read = from("https://any.example", stranger.request("GET", open)).expect(200);
      assertThat(read).hasHeader(ALLOWED, "*");
      assertThat(read.header(CREDENTIALS)).isNull();
    }

    OidcApp.register(deployment, acme, "server");
    OidcApp.register(
        deployment, acme, "other", "public", true, "redirectUris", List.of("https://b.example/"));
    for (String endpoint : List.of("token", "revoke")) {
      Response served = post(site, endpoint, "spa");
      assertThat(served).hasHeader(ALLOWED, site);
      assertThat(served.header(CREDENTIALS)).isNull();
      assertThat(post("https://b.example", endpoint, "spa")).isProblem(403, "cross_origin");
      assertThat(post("null", endpoint, "spa")).isProblem(403, "cross_origin");
      assertThat(post("https://app.example", endpoint, "server")).isProblem(403, "cross_origin");
    }
    assertThat(post(site, "introspect", "spa")).isProblem(403, "cross_origin");

    assertThat(preflight(site, app.path() + "/userinfo")).hasStatus(204).hasHeader(ALLOWED, site);
    assertThat(preflight("https://any.example", app.path() + "/userinfo").header(ALLOWED)).isNull();
    assertThat(preflight(site, "/auth/t/" + deployment.newTenant().id() + "/userinfo"))
        .hasStatus(403);
    assertThat(preflight(site, "/auth/api/me")).hasStatus(403);
    assertThat(from(site, alice.signIn().request("GET", "/auth/api/me")).header(ALLOWED)).isNull();

    String listed = "https://" + acme.id() + ".example";
    acme.change(Json.object("cors", Json.object("origins", List.of(listed))));
    assertThat(post(listed, "token", "spa"))
        .hasHeader(ALLOWED, listed)
        .hasHeader(CREDENTIALS, "true");
  }

  String signInWithoutAServer(Browser browser) {
    go(browser, leadingTo(app, callback));
    browser.signIn(acme.id(), alice.username(), alice.password());
    assertThat(browser.url()).startsWith(callback + "?code=");
    Map<String, String> form =
        Map.of(
            "grant_type",
            "authorization_code",
            "client_id",
            app.id(),
            "code",
            Surfer.parameter(browser.url(), "code"),
            "redirect_uri",
            callback,
            "code_verifier",
            OidcApp.VERIFIER);
    browser.open(site + "/");
    Map<?, ?> learnt = (Map<?, ?>) browser.driver().executeAsyncScript(REDEEM, app.issuer(), form);
    assertThat(learnt.get("sub")).as("%s", learnt).isEqualTo(alice.id());
    assertThat(learnt.get("keys")).isEqualTo(1L);
    assertThat(learnt.get("withCookies")).isEqualTo("blocked");
    return (String) learnt.get("idToken");
  }

  void signInByFormPost(Browser browser) {
    go(browser, leadingTo(app, callback) + "&response_mode=form_post&prompt=login");
    browser.signIn(acme.id(), alice.username(), alice.password());
    eventually(() -> assertThat(browser.url()).isEqualTo(callback));
    EchoApp.Received posted = posts("/callback").get(0);
    assertThat(posted.header("Origin")).isEqualTo(deployment.publicUrl().toString());
    assertThat(posted.body()).matches("code=[^&]+&iss=[^&]+&state=a%26b");
    app.redeem(Surfer.parameter(posted.body(), "code"), callback).expect(200);
  }

  void signInAndOutByCas(Browser browser) {
    deployment
        .admin()
        .put(
            acme.path() + "/clients/portal",
            Json.object(
                "protocol",
                "cas",
                "redirectUris",
                List.of(site + "/portal/"),
                "backchannelLogoutUri",
                acme.app().url() + "/cas-logout"))
        .expect(201);
    String service = "?service=" + Request.encode(site + "/portal/");
    go(browser, app.path() + "/cas/login" + service);
    browser.signIn(acme.id(), alice.username(), alice.password());
    String ticket = Surfer.parameter(browser.url(), "ticket");
    assertThat(
            deployment
                .newClient()
                .get(app.path() + "/cas/serviceValidate" + service + "&ticket=" + ticket)
                .body())
        .contains("<cas:user>alice<");
    go(browser, app.path() + "/cas/login" + service + "&gateway=true");
    assertThat(browser.url()).startsWith(site + "/portal/?ticket=ST-");

    go(browser, app.path() + "/cas/logout" + service);
    assertThat(browser.url()).isEqualTo(site + "/portal/");
    assertThat(acme.sessions()).isEmpty();
    eventually(() -> assertThat(posts("/cas-logout").toString()).contains(ticket));
  }

  /** By a link on the application's page, so that the navigation is cross-site. */
  void go(Browser browser, String target) {
    browser.open(site + "/");
    browser
        .driver()
        .executeScript(
            "document.body.append(Object.assign(document.createElement('a'), {href: arguments[0], text: 'Go'}))",
            deployment.publicUrl() + target);
    browser.follow("a");
  }

  void submit(Browser browser, String target, Map<String, String> fields) {
    browser.open(site + "/");
    browser
        .driver()
        .executeScript(
            """
            const make = (tag, properties) => Object.assign(document.createElement(tag), properties);
            const form = make('form', {method: 'post', action: arguments[0]});
            Object.entries(arguments[1]).forEach(([name, value]) => form.append(make('input', {name, value})));
            form.append(make('button', {textContent: 'Go'}));
            document.body.append(form);
            """,
            deployment.publicUrl() + target,
            fields);
    browser.follow("button");
  }

  Map<String, String> logout(String idToken, String path) {
    return Map.of("id_token_hint", idToken, "state", "s", "post_logout_redirect_uri", site + path);
  }

  List<EchoApp.Received> posts(String path) {
    return acme.app().received().stream()
        .filter(request -> request.method().equals("POST") && request.target().equals(path))
        .toList();
  }

  Response post(String origin, String endpoint, String client) {
    return from(
        origin,
        deployment
            .newClient()
            .request("POST", app.path() + "/oauth2/" + endpoint)
            .form(
                Json.object(
                    "client_id", client,
                    "grant_type", "refresh_token",
                    "refresh_token", "x",
                    "token", "x")));
  }

  Response preflight(String origin, String path) {
    return from(
        origin,
        deployment
            .newClient()
            .request("OPTIONS", path)
            .header("Access-Control-Request-Method", "GET")
            .header("Access-Control-Request-Headers", "authorization"));
  }

  static Response from(String origin, Request request) {
    return request.header("Origin", origin).header("Sec-Fetch-Site", "cross-site").send();
  }
}
