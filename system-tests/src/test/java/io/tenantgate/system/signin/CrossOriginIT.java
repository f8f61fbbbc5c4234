package io.tenantgate.system.signin;

import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Response;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What pages on other origins may send and read. */
class CrossOriginIT {
  static final String ALLOW = "Access-Control-Allow-Origin";
  static final String FOREIGN = "https://foreign.example";

  final Deployment deployment = Deployment.shared();
  final Tenant acme = deployment.newTenant();
  final User alice = acme.addUser("alice");
  final String listed = "https://" + acme.id() + ".example";

  @BeforeEach
  void listOrigin() {
    acme.change("{cors: {origins: ['" + listed + "']}}");
  }

  @Test
  void aPreflightNeedsNoCookies() {
    for (String path : List.of("/orders", "/auth/login")) {
      assertThat(preflight(path, listed))
          .hasStatus(204)
          .hasHeader(ALLOW, listed)
          .hasHeader("Access-Control-Allow-Credentials", "true")
          .hasHeader("Access-Control-Allow-Methods", "PUT")
          .hasHeader("Access-Control-Allow-Headers", "content-type");
      assertThat(preflight(path, FOREIGN).expect(403).header(ALLOW)).isNull();
    }
    assertThat(acme.app().received()).isEmpty();
  }

  @Test
  void thereIsExactlyOneAllowedOriginOnErrorsToo() {
    acme.change("{routing: {rules: [{path: '/admin', roles: ['admin']}]}}");
    acme.app().on("/own-cors", (request, response) -> response.header(ALLOW, "*").send());
    Client device = alice.signIn();

    assertThat(call(device, "GET", "/own-cors", listed)).hasStatus(200).hasHeader(ALLOW, listed);
    assertThat(call(device, "GET", "/auth/api/me", listed)).hasStatus(200).hasHeader(ALLOW, listed);
    assertThat(call(device, "GET", "/admin", listed)).hasStatus(403).hasHeader(ALLOW, listed);
    assertThat(call(device, "GET", "/a/%2e%2e/b", listed)).hasStatus(400).hasHeader(ALLOW, listed);
    assertThat(call(device, "POST", "/auth/logout", listed))
        .hasStatus(403)
        .hasHeader(ALLOW, listed);
    assertThat(call(deployment.newClient(), "GET", "/", listed))
        .hasStatus(401)
        .hasHeader(ALLOW, listed);
    acme.app().close();
    assertThat(call(device, "GET", "/", listed)).hasStatus(502).hasHeader(ALLOW, listed);
  }

  @Test
  void unsafeRequestsAndWebSocketsFromElsewhereAreRefused() {
    Client device = alice.signIn();

    for (String origin : List.of(FOREIGN, "null", listed + ".foreign.example", listed + ":8443")) {
      assertThat(call(device, "POST", "/orders", origin)).isProblem(403, "cross_origin");
    }
    assertThat(device.request("POST", "/orders").header("Sec-Fetch-Site", "cross-site").send())
        .isProblem(403, "cross_origin");
    assertThat(
            device
                .request("GET", "/socket")
                .header("Origin", FOREIGN)
                .header("Connection", "Upgrade")
                .header("Upgrade", "websocket")
                .header("Sec-WebSocket-Version", "13")
                .header("Sec-WebSocket-Key", "dGhlIHNhbXBsZSBub25jZQ==")
                .sendRaw())
        .isProblem(403, "cross_origin");
    assertThat(acme.app().received()).isEmpty();
  }

  @Test
  void ownPagesListedPagesProgramsAndLinksPass() {
    Client device = alice.signIn();

    assertThat(call(device, "POST", "/orders", deployment.publicUrl().toString()))
        .cameFrom(acme.app());
    assertThat(call(device, "POST", "/orders", listed)).cameFrom(acme.app());
    assertThat(device.request("POST", "/orders").send()).cameFrom(acme.app());
    assertThat(call(device, "GET", "/orders", FOREIGN).expect(200).header(ALLOW)).isNull();
  }

  @Test
  void oneTenantsPagesCannotUseAnotherTenantsCookies() {
    User bob = deployment.newTenant().addUser("bob");
    Client device = bob.signIn();

    assertThat(call(device, "GET", "/orders", listed).header(ALLOW)).isNull();
    assertThat(call(device, "GET", "/auth/api/me", listed).header(ALLOW)).isNull();
    assertThat(call(device, "POST", "/orders", listed)).isProblem(403, "cross_origin");
    assertThat(device.withCsrf("POST", "/auth/logout").header("Origin", listed).send())
        .isProblem(403, "cross_origin");
    assertThat(
            device
                .withCsrf("POST", "/auth/login")
                .header("Origin", listed)
                .json(bob.credentials())
                .send())
        .isProblem(403, "cross_origin");
  }

  @Test
  void signInMayLeadToTheTenantsOwnOriginsOnly() {
    User bob = deployment.newTenant().addUser("bob");

    assertThat(deployment.newClient().signInByForm(alice, listed + "/a"))
        .redirectsTo(listed + "/a");
    assertThat(deployment.newClient().signInByForm(bob, listed + "/a")).redirectsTo("/");
  }

  private Response preflight(String path, String origin) {
    return deployment
        .newClient()
        .request("OPTIONS", path)
        .header("Origin", origin)
        .header("Access-Control-Request-Method", "PUT")
        .header("Access-Control-Request-Headers", "content-type")
        .send();
  }

  private static Response call(Client device, String method, String path, String origin) {
    return device.request(method, path).header("Origin", origin).send();
  }
}
