package io.tenantgate.system.console;

import static io.tenantgate.system.harness.Timing.eventually;
import static io.tenantgate.system.harness.Timing.inParallel;
import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.system.harness.AuthenticatorApp;
import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.CookieJar;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Json;
import io.tenantgate.system.harness.Response;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import java.util.Base64;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.openqa.selenium.virtualauthenticator.VirtualAuthenticator;
import org.openqa.selenium.virtualauthenticator.VirtualAuthenticatorOptions;

/** Passkeys from Chromium's virtual authenticator. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class PasskeyIT {
  final Deployment deployment = Deployment.shared();
  Console page;
  VirtualAuthenticator authenticator;
  Tenant acme;
  User alice;

  @BeforeAll
  void openBrowser() {
    page = new Console(deployment, "passkeys");
    authenticator =
        page.browser()
            .driver()
            .addVirtualAuthenticator(
                new VirtualAuthenticatorOptions()
                    .setProtocol(VirtualAuthenticatorOptions.Protocol.CTAP2)
                    .setTransport(VirtualAuthenticatorOptions.Transport.INTERNAL)
                    .setHasResidentKey(true)
                    .setHasUserVerification(true)
                    .setIsUserVerified(true));
  }

  @BeforeEach
  void newUser() {
    authenticator.removeAllCredentials();
    acme = deployment.newTenant();
    alice = acme.addUser("alice");
  }

  @AfterAll
  void closeBrowser() {
    if (page != null) {
      page.close();
    }
  }

  @Test
  void aUserAddsOneSignsInWithItAloneAndAsASecondFactorAndRemovesIt() {
    page.signIn(alice, "/auth/account").browser().find("#passkey").click();
    eventually(() -> assertThat(page.text("#codes ul").lines()).hasSize(10));
    page.check("codes").submit("#onward").check("account");
    assertThat(page.text("#factors")).contains("Passkey: ", "Recovery codes left: 10");

    page.submit("header button")
        .open("/auth/login?next=/orders")
        .check("sign-in")
        .submit("#passkey");
    assertThat(page.browser().url()).endsWith("/orders");
    assertThat(Json.each("method", acme.sessions())).containsExactly("passkey");

    page.signIn(alice, "/auth/account").check("second-step").submit("#passkey");
    assertThat(acme.events("sign_in").get(0).at("/details/amr"))
        .isEqualTo(Json.of("['pwd', 'hwk', 'mfa']"));
    page.press("Remove").submit("#confirm");
    assertThat(page.text("#factors")).contains("You have none");
    assertThat(alice.trySignIn()).hasStatus(200);
  }

  @Test
  void aTenantThatRequiresASecondFactorTakesOneAtSignIn() {
    acme.change("{signIn: {mfa: 'required'}}");
    page.signIn(alice, "/orders").browser().find("#passkey").click();
    eventually(() -> assertThat(page.text("#codes ul").lines()).hasSize(10));
    page.submit("#onward");
    assertThat(page.browser().url()).endsWith("/orders");
    assertThat(acme.sessions()).hasSize(1);
  }

  @Test
  void itPassesTheOneAdmissionStepAcrossAuthServices() {
    Client client = alice.signIn();
    register(client);
    String before = client.cookies().get(CookieJar.SESSION);
    assertThat(signIn(client, acme)).hasText("/method", "passkey");
    assertThat(client.cookies().get(CookieJar.SESSION)).isNotEqualTo(before);

    acme.change("{sessions: {maxPerUser: 1, onLimit: 'refuse'}}");
    assertThat(signIn(deployment.newClient(), acme)).isProblem(409, "session_limit");
    alice.change("{status: 'locked'}");
    assertThat(signIn(deployment.newClient(), acme)).isProblem(401, "account_locked");
    alice.change("{status: 'active'}");
    acme.change("{status: 'suspended'}");
    assertThat(signIn(deployment.newClient(), acme)).isProblem(403, "tenant_suspended");
  }

  @Test
  void itIsBoundToItsTenantUserAndChallenge() {
    register(alice.signIn());
    Tenant globex = deployment.newTenant();
    globex.addUser("alice");
    assertThat(signIn(deployment.newClient(), globex)).isProblem(401, "bad_credentials");

    User bob = acme.addUser("bob");
    AuthenticatorApp.enrol(bob.signIn());
    Client asBob = deployment.newClient();
    asBob.signIn(bob).expect(401);
    assertThat(
            asBob.post(
                "/auth/login/mfa/passkey",
                answer("get", asBob.post("/auth/login/mfa/passkey/options", "{}"))))
        .isProblem(401, "mfa_invalid");

    Client client = deployment.newClient();
    Object signed = answer("get", options(client, acme));
    Client thief = deployment.newClient();
    options(thief, acme);
    assertThat(thief.post("/auth/login/passkey", signed)).isProblem(401, "bad_credentials");
    assertThat(inParallel(4, i -> client.copy().post("/auth/login/passkey", signed).status()))
        .containsExactlyInAnyOrder(200, 401, 401, 401);

    options(thief, acme);
    assertThat(thief.post("/auth/login/passkey", "{credential: {rawId: 5, response: []}}"))
        .isProblem(401, "bad_credentials");
  }

  @Test
  void aloneItMustHaveVerifiedItsUser() {
    register(alice.signIn());
    Client client = deployment.newClient();
    Response asked = options(client, acme);
    assertThat(asked).hasText("/userVerification", "required");
    // A thief with the key and without its PIN asks the authenticator for less.
    var weakened = asked.json().asObject().put("userVerification", "discouraged");
    weakened
        .putArray("allowCredentials")
        .addObject()
        .put("type", "public-key")
        .put(
            "id",
            Base64.getUrlEncoder()
                .withoutPadding()
                .encodeToString(authenticator.getCredentials().get(0).getId()));
    Object signed = answer("get", new Response("", 200, asked.headers(), weakened.toString()));
    assertThat(client.post("/auth/login/passkey", signed)).isProblem(401, "bad_credentials");
  }

  void register(Client client) {
    page.open("/auth/login");
    Object made = answer("create", client.post("/auth/api/me/passkeys/options", "{}"));
    second(client).post("/auth/api/me/passkeys", made).expect(200);
  }

  Response signIn(Client client, Tenant tenant) {
    Object signed = answer("get", options(client, tenant));
    return second(client).post("/auth/login/passkey", signed);
  }

  Client second(Client client) {
    return client.via(deployment.gateways().get(1));
  }

  static Response options(Client client, Tenant tenant) {
    return client.post("/auth/login/passkey/options", Map.of("tenant", tenant.id()));
  }

  Object answer(String ceremony, Response options) {
    Object credential =
        page.browser()
            .driver()
            .executeAsyncScript(
                """
        const [ceremony, options, done] = arguments;
        const publicKey = PublicKeyCredential[ceremony === 'get' ? 'parseRequestOptionsFromJSON' : 'parseCreationOptionsFromJSON'](JSON.parse(options));
        navigator.credentials[ceremony]({publicKey}).then(made => done(JSON.stringify(made)), failure => done(String(failure)));
        """,
                ceremony,
                options.expect(200).body());
    return Map.of("credential", Json.of(credential));
  }
}
