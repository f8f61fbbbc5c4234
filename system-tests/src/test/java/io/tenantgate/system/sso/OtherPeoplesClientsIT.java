package io.tenantgate.system.sso;

import static io.tenantgate.system.harness.Timing.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.deploy.process.Ports;
import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Json;
import io.tenantgate.system.harness.Request;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

/**
 * Each client signs in, is signed out from our side, signs in again, and signs out from its own.
 */
class OtherPeoplesClientsIT {
  static final Deployment DEPLOYMENT = Deployment.shared();
  static final Tenant ACME = DEPLOYMENT.newTenant();
  static final User ALICE = ACME.addUser("alice");

  final int port = Ports.free();
  final String site = "http://127.0.0.1:" + port;
  final Client ours = DEPLOYMENT.newClient();
  final Surfer surfer = new Surfer(DEPLOYMENT, ours);

  @Test
  void apacheWithModAuthOpenidc() throws IOException {
    String callback = site + "/private/callback";
    OidcApp app = register("apache", callback, callback + "?logout=backchannel");
    try (Apache unused =
        new Apache(
            "auth_openidc",
            port,
            """
        OIDCProviderMetadataURL %s/.well-known/openid-configuration
        OIDCClientID %s
        OIDCClientSecret %s
        OIDCRedirectURI %s
        OIDCPKCEMethod S256
        OIDCCryptoPassphrase only-for-this-test
        OIDCRemoteUserClaim preferred_username
        <Location /private>
          AuthType openid-connect
          Require valid-user
        </Location>
        """
                .formatted(app.issuer(), app.id(), app.secret(), callback))) {
      signInTwice();
      surfer.open(callback + "?logout=" + Request.encode(site + "/bye"));
      assertSignedOut();
    }
  }

  @Test
  void apacheWithModAuthCas() throws IOException {
    DEPLOYMENT
        .admin()
        .put(
            ACME.path() + "/clients/cas",
            Json.object("protocol", "cas", "redirectUris", List.of(site + "/")))
        .expect(201);
    String cas = DEPLOYMENT.publicUrl() + "/auth/t/" + ACME.id() + "/cas";
    try (Apache unused =
        new Apache(
            "auth_cas",
            port,
            """
        CASLoginURL %1$s/login
        CASValidateURL %1$s/p3/serviceValidate
        CASCookiePath FOLDER/state/
        CASSSOEnabled On
        <Location /private>
          AuthType CAS
          Require valid-user
        </Location>
        """
                .formatted(cas))) {
      signInTwice();
      surfer.open(cas + "/logout?service=" + Request.encode(site + "/bye"));
      assertSignedOut();
    }
  }

  @Test
  void springSecuritysOAuth2Client() {
    OidcApp app =
        register(
            "spring",
            site + "/login/oauth2/code/tenantgate",
            site + "/logout/connect/back-channel/tenantgate");
    try (SpringApp unused = new SpringApp(port, app)) {
      signInTwice();
      surfer.open(surfer.site().request("POST", "/logout").send().expect(302).header("Location"));
      assertSignedOut();
    }
  }

  OidcApp register(String id, String callback, String backchannel) {
    return OidcApp.register(
        DEPLOYMENT,
        ACME,
        id,
        "redirectUris",
        List.of(callback),
        "backchannelLogoutUri",
        backchannel,
        "postLogoutRedirectUris",
        List.of(site + "/bye"));
  }

  void signInTwice() {
    assertThat(surfer.openAs(ALICE, site + "/private/page"))
        .hasStatus(200)
        .hasHeader("X-User", "alice");
    DEPLOYMENT.admin().delete(ACME.path() + "/sessions?username=alice").expect(204);
    awaitSignInPage();
    assertThat(surfer.openAs(ALICE, site + "/private/page"))
        .hasStatus(200)
        .hasHeader("X-User", "alice");
    assertThat(surfer.signIns()).isEqualTo(2);
  }

  void assertSignedOut() {
    assertThat(surfer.address()).isEqualTo(site + "/bye");
    assertThat(ACME.sessions()).isEmpty();
    awaitSignInPage();
  }

  void awaitSignInPage() {
    eventually(
        () -> {
          surfer.open(site + "/private/page");
          assertThat(surfer.isAtSignIn()).isTrue();
        });
  }
}
