package io.tenantgate.system.upgrade;

import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.system.harness.Admin;
import io.tenantgate.system.harness.AuthenticatorApp;
import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Json;
import io.tenantgate.system.harness.Response;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** Writes the fixture of a release; docs/contributing/releasing.md says when. */
@EnabledIfSystemProperty(named = "fixture", matches = "[\\w.-]+")
class NewFixtureIT {
  @Test
  void capture() throws IOException {
    var fixture = new Fixture(Fixture.ALL.resolve(System.getProperty("fixture")));
    assertThat(fixture.folder()).as("a released fixture is never made again").doesNotExist();
    try (Deployment deployment =
        Deployment.isolated(
            "new-fixture",
            1,
            service ->
                service.has("spring.datasource.url")
                    ? service.setPrivately("tenantgate.encryption-key", Fixture.ENCRYPTION_KEY)
                    : service)) {
      Admin admin = deployment.admin();
      Tenant acme =
          deployment
              .newTenant("acme")
              .change(
                  "{branding: {color: '#0b7a5a'}, permissions: {billing: ['pay']}, routing: {rules: [{path: '/pay', permissions: ['pay'], fresh: true}, {path: '/vault', mfa: true}]}}");
      User alice = acme.addUser("José 张三", "billing");
      Client bobs = acme.addUserWithPassword("bob", "the fixture's second password").signIn();
      AuthenticatorApp app = AuthenticatorApp.enrol(bobs);
      Client signedIn = alice.signIn();
      Client signedOut = alice.signInRemembered();
      signedOut.copy().signOut().expect(204);
      String address = acme.addUser("carol").addAddress();
      deployment
          .newClient()
          .post("/auth/api/password-reset", "{tenant: 'acme', username: 'carol'}")
          .expect(202);
      admin
          .put(
              "/tenants/acme/identity-providers/staff",
              "{protocol: 'oidc', url: 'http://127.0.0.1:9', clientId: 'a', clientSecret: 'b'}")
          .expect(201);
      admin
          .post("/tenants/acme/identity-providers/staff/links", "{username: 'bob', subject: 'u-1'}")
          .expect(201);
      String secret =
          admin
              .put(
                  "/tenants/acme/clients/wiki",
                  "{protocol: 'oidc', pkce: false, redirectUris: ['https://app.example/']}")
              .text("/secret");
      String code =
          signedIn
              .navigate(
                  "/auth/t/acme/oauth2/authorize?response_type=code&scope=openid&client_id=wiki&redirect_uri=https://app.example/")
              .redirectParameter("code")
              .orElseThrow();
      Response tokens =
          deployment
              .newClient()
              .request("POST", "/auth/t/acme/oauth2/token")
              .form(
                  Json.object(
                      "grant_type",
                      "authorization_code",
                      "code",
                      code,
                      "redirect_uri",
                      "https://app.example/",
                      "client_id",
                      "wiki",
                      "client_secret",
                      secret))
              .send()
              .expect(200);

      fixture.save(
          deployment,
          Json.object(
              "password",
              alice.password(),
              "userId",
              alice.id(),
              "totp",
              app.secret(),
              "recoveryCode",
              app.nextRecoveryCode(),
              "signedIn",
              signedIn.cookies().header(),
              "signedOut",
              signedOut.cookies().header(),
              "remembered",
              alice.signInRemembered().closeBrowser().cookies().header(),
              "resetToken",
              deployment.mail().awaitLink(address, "Reset").replaceFirst(".*=", ""),
              "apiKey",
              admin.post("/tenants/acme/api-keys", "{name: 'ci'}").text("/key"),
              "clientSecret",
              secret,
              "accessToken",
              tokens.text("/access_token"),
              "refreshToken",
              tokens.text("/refresh_token"),
              "keys",
              signedIn.get("/auth/t/acme/oauth2/jwks").json(),
              "tenant",
              admin.get("/tenants/acme").json()));
    }
  }
}
