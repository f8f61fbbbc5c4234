package io.tenantgate.system.sso;

import static io.tenantgate.system.harness.Timing.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.deploy.process.Ports;
import io.tenantgate.system.harness.Browser;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.EchoApp;
import io.tenantgate.system.harness.Json;
import io.tenantgate.system.harness.NodeServer;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Mono;

/** Chromium goes to a provider on another site, and comes back. We are on localhost. */
class ProviderInBrowserIT {
  static final String DEEP_LINK = "/orders?x=1#/orders/7";

  final Deployment deployment = Deployment.shared();
  final Tenant acme = deployment.newTenant();
  final String path = acme.path() + "/identity-providers/staff";
  final String ours = deployment.publicUrl().toString();
  final String base = ours + "/auth/t/" + acme.id() + "/providers/staff";
  @AutoClose final Browser browser = new Browser("providers");

  @Test
  void throughNpmsOidcProvider() {
    int port = Ports.free();
    String issuer = "http://127.0.0.1:" + port;
    try (var provider = new NodeServer("provider.mjs", port, issuer, base)) {
      deployment
          .admin()
          .put(
              path,
              Json.object(
                  "protocol",
                  "oidc",
                  "url",
                  issuer,
                  "clientId",
                  "tenantgate",
                  "clientSecret",
                  "the secret",
                  "createUsers",
                  true,
                  "roleClaim",
                  "groups",
                  "roleMappings",
                  List.of(Map.of("value", "finance", "roles", List.of("billing")))))
          .expect(201);
      assertThat(deployment.admin().post(path + "/test", "{}")).hasJson("/ok", "true");

      chooseProvider();
      atProvider("");
      assertThat(browser.text("[role=alert]")).contains("cancelled");
      browser.follow("a.provider");
      atProvider("carol");
      assertThat(browser.url()).isEqualTo(ours + DEEP_LINK);
      assertReachedAs("carol", "oidc");
      assertThat(acme.app().last().header("X-Identity-Roles")).isEqualTo("billing");

      browser.open(issuer + "/session/end");
      browser.follow("button");
      eventually(() -> assertThat(acme.sessions()).as("%s", provider.log().text()).isEmpty());

      anImportedUserIsLinkedFromTheAuditLog();
    }
  }

  @Test
  void throughACasServer() {
    try (var server = new EchoApp()) {
      server.on(
          "/login",
          (request, response) ->
              response
                  .header("Content-Type", "text/html")
                  .sendString(
                      Mono.just(
                          "<a href='"
                              + Surfer.parameter(request.uri(), "service")
                              + "&ticket=ST-1'>Sign in</a>")));
      server.on(
          "/p3/serviceValidate",
          (request, response) ->
              response.sendString(
                  Mono.just(
                      """
          <cas:serviceResponse xmlns:cas="http://www.yale.edu/tp/cas"><cas:authenticationSuccess>
            <cas:user>dave</cas:user>
          </cas:authenticationSuccess></cas:serviceResponse>""")));
      deployment
          .admin()
          .put(path, Json.object("protocol", "cas", "url", server.url(), "createUsers", true))
          .expect(201);

      chooseProvider();
      browser.follow("a");
      assertThat(browser.url()).isEqualTo(ours + DEEP_LINK);
      assertReachedAs("dave", "cas");
    }
  }

  void anImportedUserIsLinkedFromTheAuditLog() {
    acme.addUser("erin");
    browser.open(base + "/login");
    atProvider("erin");
    assertThat(browser.url()).contains("error=not_linked");
    browser.follow("a.provider");
    assertThat(browser.text("button")).as("the chance to use another account").isEqualTo("Sign in");
    assertThat(browser.url()).contains("/interaction/");

    User boss = acme.addUser("boss", "admin");
    browser.open(ours + "/auth/admin" + acme.path() + "/audit?type=provider_failed");
    browser.signIn(acme.id(), boss.username(), boss.password());
    browser.screenshot("not-linked");
    assertThat(browser.text("tbody tr")).contains("erin Example", "erin@mail.example");
    browser.follow("td.details a");
    browser.follow("form:has([name=subject]) button");
    browser.open(base + "/login?next=/orders");
    assertReachedAs("erin", "oidc");
  }

  void chooseProvider() {
    browser.open(ours + DEEP_LINK);
    browser.type("tenant", acme.id());
    browser.follow("#provider");
  }

  void atProvider(String name) {
    browser.type("login", name);
    browser.follow("button");
  }

  void assertReachedAs(String user, String method) {
    assertThat(acme.app().received())
        .anyMatch(
            seen ->
                seen.target().startsWith("/orders")
                    && user.equals(seen.header("X-Identity-User"))
                    && method.equals(seen.header("X-Identity-Method")));
  }
}
