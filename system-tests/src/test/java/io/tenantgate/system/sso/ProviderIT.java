package io.tenantgate.system.sso;

import static io.tenantgate.system.harness.Timing.eventually;
import static io.tenantgate.system.harness.Timing.inParallel;
import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.deploy.process.Ports;
import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Json;
import io.tenantgate.system.harness.Request;
import io.tenantgate.system.harness.Response;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import java.net.InetAddress;
import java.net.URI;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import no.nav.security.mock.oauth2.MockOAuth2Server;
import no.nav.security.mock.oauth2.token.DefaultOAuth2TokenCallback;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Mono;

/**
 * Signing in through NAV's mock-oauth2-server, and through another tenant's issuer and CAS server.
 */
class ProviderIT {
  static final MockOAuth2Server NAV = new MockOAuth2Server();

  final Deployment deployment = Deployment.shared();
  final Tenant acme = deployment.newTenant();
  final String path = acme.path() + "/identity-providers/staff";
  final String own = "/auth/t/" + acme.id() + "/providers/staff";
  final String issuer = "http://127.0.0.1:" + NAV.baseUrl().port() + "/staff";
  final Map<String, Object> document =
      Json.object(
          "protocol",
          "oidc",
          "url",
          issuer,
          "clientId",
          "tenantgate",
          "clientSecret",
          "a secret of the provider");
  Client browser = deployment.newClient();

  @BeforeAll
  static void start() {
    NAV.start(InetAddress.getLoopbackAddress(), Ports.free());
    // Its first answers load classes and make keys, which can take longer than we wait for a
    // provider.
    Client first = new Client(URI.create("http://127.0.0.1:" + NAV.baseUrl().port()));
    first.get("/staff/.well-known/openid-configuration").expect(200);
    first.get("/staff/jwks").expect(200);
    first
        .request("POST", "/staff/token")
        .form(
            Json.object(
                "grant_type",
                "client_credentials",
                "client_id",
                "x",
                "client_secret",
                "x",
                "scope",
                "openid"))
        .send()
        .expect(200);
  }

  @AfterAll
  static void stop() {
    NAV.shutdown();
  }

  @Test
  void aUserIsMadeAtTheFirstSignInAndTheirRolesFollowTheClaims() {
    save(
        "createUsers",
        true,
        "defaultRoles",
        List.of("member"),
        "roleClaim",
        "realm.groups",
        "roleMappings",
        List.of(Map.of("value", "finance", "roles", List.of("billing"))));
    assertThat(deployment.admin().post(path + "/test", "{}")).hasJson("/ok", "true");
    assertThat(
            signIn(
                "u-1",
                "preferred_username",
                "Carol",
                "email",
                "carol@mail.example",
                "realm",
                Map.of("groups", List.of("finance", "admin"))))
        .endsWith("/orders?id=7");
    assertThat(browser.me())
        .hasText("/username", "carol")
        .hasText("/method", "oidc")
        .hasJson("/roles", "['member', 'billing']");
    String id = browser.me().text("/userId");

    Client first = browser;
    signIn("u-1", "preferred_username", "renamed", "realm", Map.of("groups", List.of()));
    assertThat(browser.me()).hasText("/userId", id).hasJson("/roles", "['member']");
    assertThat(first.get("/")).isUnauthenticated();

    deployment.admin().patch(acme.path() + "/users/" + id, "{status: 'disabled'}").expect(200);
    assertThat(signIn("u-1")).contains("error=account_disabled");
    assertThat(
            deployment.admin().get(path).body()
                + acme.events("provider_created")
                + deployment.inspect().sql("SELECT * FROM identity_provider").query().listOfRows())
        .doesNotContain("a secret of the provider");
  }

  @Test
  void neitherANameNorAnAddressLinksAUser() {
    User alice = acme.addUser("alice", "admin");
    String address = alice.addAddress();
    save();
    assertThat(signIn("u-2", "email", address, "email_verified", true))
        .contains("error=not_linked");
    save("createUsers", true);
    assertThat(
            signIn("u-2", "preferred_username", "ALICE", "email", address, "email_verified", true))
        .contains("error=not_linked");
    signIn("u-3", "preferred_username", "mallory", "email", address, "email_verified", true);
    assertThat(browser.me()).hasText("/username", "mallory").hasJson("/roles", "[]");

    browser = alice.signIn();
    Surfer linking = new Surfer(deployment, browser);
    linking.open(
        browser
            .withCsrf("POST", "/auth/account")
            .form(Json.object("do", "link", "id", "staff"))
            .send()
            .expect(302)
            .header("Location"));
    assertThat(linking.address())
        .as("the provider asks anew")
        .startsWith(issuer)
        .contains("prompt=login");
    linking.open(
        linking
            .site()
            .request("POST", linking.address().substring(issuer.lastIndexOf('/')))
            .form(Json.object("username", "u-2"))
            .send()
            .header("Location"));
    signIn("u-2");
    assertThat(browser.me()).hasText("/userId", alice.id());
    assertThat(deployment.admin().post(path + "/links", "{username: 'alice', subject: 'u-9'}"))
        .isProblem(409, "conflict");
    document.put("url", issuer + "2");
    assertThat(deployment.admin().put(path, document)).isProblem(409, "conflict");

    deployment.admin().delete(path + "/links/" + alice.id()).expect(204);
    assertThat(browser.get("/")).isUnauthenticated();
  }

  @Test
  void anAnswerCountsOnceInItsOwnBrowserAndTenantAndOnlyIfItsTokenHolds() {
    save("createUsers", true);
    Tenant globex = deployment.newTenant();
    deployment.admin().put(globex.path() + "/identity-providers/staff", document).expect(201);
    expect("u-4");
    Surfer surfer = new Surfer(deployment, browser);
    String callback =
        surfer
            .step(surfer.step(own + "/login").header("Location"))
            .header("Location")
            .substring(deployment.publicUrl().toString().length());
    assertThat(deployment.newClient().navigate(callback).header("Location")).contains("timedOut");
    assertThat(browser.navigate(callback.replace(acme.id(), globex.id())).header("Location"))
        .contains("timedOut");
    assertThat(inParallel(4, i -> browser.copy().navigate(callback).header("Location")))
        .containsOnlyOnce("/");

    for (String claim : List.of("nonce", "aud", "iss")) {
      assertThat(signIn("u-4", claim, "https://other.example"))
          .as(claim)
          .contains("error=provider_failed");
    }
    assertThat(acme.events("provider_failed")).hasSize(3);
    assertThat(acme.sessions()).hasSize(1);
  }

  @Test
  void passwordsCanBeTurnedOffAndASecondFactorStillDemanded() {
    User alice = acme.addUser("alice");
    Client before = alice.signInRemembered();
    save();
    deployment.admin().post(path + "/links", "{username: 'alice', subject: 'u-5'}").expect(201);
    acme.change("{signIn: {passwords: false}}");
    assertThat(before.get("/")).isUnauthenticated();
    assertThat(alice.trySignIn()).isProblem(401, "bad_credentials");
    assertThat(browser.navigate("/auth/login?tenant=" + acme.id()).body())
        .contains("Continue with staff")
        .doesNotContain("type=\"password\"");
    assertThat(deployment.admin().patch("/tenants/platform", "{signIn: {passwords: false}}"))
        .isInvalid("signIn.passwords");

    acme.change("{signIn: {mfa: 'required'}}");
    assertThat(signIn("u-5", "auth_time", Instant.now().getEpochSecond()))
        .endsWith("/auth/login/mfa");
    assertThat(browser.get("/")).isUnauthenticated();
    save("secondFactor", true);
    signIn("u-5");
    assertThat(browser.get("/")).cameFrom(acme.app());
    deployment.admin().delete(path).expect(204);
    assertThat(browser.get("/")).isUnauthenticated();
  }

  @Test
  void onlyTheProvidersOwnLogoutTokenEndsSessions() {
    save("createUsers", true);
    signIn("u-6", "sid", "s-1");
    Client first = browser;
    signIn("u-6", "sid", "s-2");
    Map<String, Object> event =
        Map.of("http://schemas.openid.net/event/backchannel-logout", Map.of());
    assertThat(logout("other", "sid", "s-1", "events", event, "iss", issuer))
        .as("another key")
        .hasStatus(400);
    assertThat(logout("staff", "sid", "s-1", "iss", issuer)).as("an ID token").hasStatus(400);
    assertThat(first.get("/")).hasStatus(200);

    assertThat(logout("staff", "sid", "s-1", "events", event, "iss", issuer)).hasStatus(200);
    assertThat(first.get("/")).isUnauthenticated();
    assertThat(browser.get("/")).hasStatus(200);
    assertThat(logout("staff", "events", event, "iss", issuer)).hasStatus(200);
    assertThat(browser.get("/")).isUnauthenticated();
  }

  @ParameterizedTest
  @ValueSource(strings = {"oidc", "cas"})
  void anotherTenantServesAsAProviderAndItsLogoutEndsOurSession(String protocol) {
    Tenant parent = deployment.newTenant();
    String base = deployment.publicUrl() + own;
    Response registered =
        deployment
            .admin()
            .put(
                parent.path() + "/clients/tenantgate",
                Json.object(
                    "protocol",
                    protocol,
                    "redirectUris",
                    List.of(base + "/callback"),
                    "backchannelLogoutUri",
                    protocol.equals("oidc") ? base + "/logout" : null))
            .expect(201);
    save(
        "protocol",
        protocol,
        "url",
        deployment.publicUrl() + "/auth/t/" + parent.id() + (protocol.equals("cas") ? "/cas" : ""),
        "createUsers",
        true,
        "roleClaim",
        "roles",
        "roleMappings",
        List.of(Map.of("value", "staff", "roles", List.of("reader"))));
    if (protocol.equals("oidc")) {
      parent.withIssuerKey();
      assertThat(deployment.admin().post(path + "/test", "{}").text("/problem")).contains("secret");
      save("clientSecret", registered.text("/secret"));
    }
    assertThat(deployment.admin().post(path + "/test", "{}")).hasJson("/ok", "true");

    // The two share a domain here, so each needs cookies of its own.
    Client atParent = parent.addUser("dave", "staff").signIn();
    UnaryOperator<String> local =
        address -> address.substring(deployment.publicUrl().toString().length());
    browser.navigate(
        local.apply(
            atParent
                .navigate(local.apply(browser.navigate(own + "/login").header("Location")))
                .header("Location")));
    assertThat(browser.me())
        .hasText("/username", "dave")
        .hasText("/tenant", acme.id())
        .hasText("/method", protocol)
        .hasJson("/roles", "['reader']");

    atParent.signOut().expect(204);
    eventually(() -> assertThat(browser.get("/")).isUnauthenticated());
  }

  @Test
  void aSlowProviderAffectsOnlyItsTenant() {
    Tenant globex = deployment.newTenant();
    deployment
        .admin()
        .put(
            globex.path() + "/identity-providers/staff",
            Json.object("protocol", "oidc", "clientId", "x", "url", globex.app().url()))
        .expect(201);
    save("createUsers", true);
    globex.app().hold();
    try {
      var stuck =
          IntStream.range(0, 40)
              .mapToObj(
                  i ->
                      deployment
                          .newClient()
                          .request("GET", "/auth/t/" + globex.id() + "/providers/staff/login")
                          .sendAsync())
              .toList();
      assertThat(signIn("u-7")).endsWith("/orders?id=7");
      assertThat(stuck.stream().map(call -> call.join().redirectParameter("error").orElseThrow()))
          .containsOnly("busy", "provider_failed");
    } finally {
      globex.app().release();
    }
  }

  @Test
  void theOutboundPolicyCoversWhatIsEnteredAndWhatAProviderNames() {
    document.put("url", "http://127.0.0.2:9");
    assertThat(deployment.admin().put(path, document)).isInvalid("url");
    assertThat(
            deployment
                .admin()
                .put(
                    acme.path() + "/clients/x",
                    "{protocol: 'oidc', redirectUris: ['javascript:x'], backchannelLogoutUri: 'http://127.0.0.2:9/'}"))
        .isInvalid("redirectUris[0]", "backchannelLogoutUri");

    String url = acme.app().url();
    String metadata =
        Json.of(
                Json.object(
                    "issuer",
                    url,
                    "authorization_endpoint",
                    url,
                    "token_endpoint",
                    url,
                    "jwks_uri",
                    "http://127.0.0.2:9/keys",
                    "subject_types_supported",
                    List.of("public")))
            .toString();
    acme.app()
        .on(
            "/.well-known/openid-configuration",
            (request, response) -> response.sendString(Mono.just(metadata)));
    save("url", url);
    assertThat(deployment.admin().post(path + "/test", "{}").text("/problem"))
        .contains("public address");
  }

  void save(Object... fields) {
    document.putAll(Json.object(fields));
    assertThat(deployment.admin().put(path, document).status()).isIn(200, 201);
  }

  /** In a new browser. Answers where it ends up. */
  String signIn(String subject, Object... claims) {
    expect(subject, claims);
    browser = deployment.newClient();
    Surfer surfer = new Surfer(deployment, browser);
    surfer.open(own + "/login?next=" + Request.encode("/orders?id=7"));
    return surfer.address();
  }

  static void expect(String subject, Object... claims) {
    NAV.enqueueCallback(
        new DefaultOAuth2TokenCallback(
            "staff", subject, "JWT", List.of("tenantgate"), Json.object(claims), 600));
  }

  Response logout(String signer, Object... claims) {
    String token =
        NAV.issueToken(
                signer,
                "tenantgate",
                new DefaultOAuth2TokenCallback(
                    signer, "u-6", "JWT", List.of("tenantgate"), Json.object(claims), 600))
            .serialize();
    return deployment
        .newClient()
        .request("POST", own + "/logout")
        .form(Json.object("logout_token", token))
        .send();
  }
}
