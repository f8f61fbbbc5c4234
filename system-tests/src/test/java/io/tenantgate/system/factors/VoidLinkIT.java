package io.tenantgate.system.factors;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.system.harness.AuthenticatorApp;
import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Mail;
import io.tenantgate.system.harness.Response;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What a change of password or address has voided stays void when the change is undone. */
class VoidLinkIT {
  enum Change {
    ADDRESS_BY_ADMIN,
    ADDRESS_BY_IMPORT,
    ADDRESS_BY_OWNER,
    PASSWORD_BY_ADMIN,
    PASSWORD_BY_IMPORT
  }

  final Deployment deployment = Deployment.shared();
  final Mail mail = deployment.mail();
  final Tenant acme = deployment.newTenant();
  final User alice = acme.addUser("alice");
  final String address = alice.addAddress();
  final Client signedIn = alice.signIn();

  @ParameterizedTest
  @EnumSource
  void linksAndAPendingSignInStayVoid(Change change) {
    AuthenticatorApp app = AuthenticatorApp.enrol(signedIn);
    Client pending = deployment.newClient();
    assertThat(pending.signIn(alice)).isProblem(401, "mfa_required");
    askForAllLinks();
    String reset = mail.awaitToken(address, "Reset");
    String invitation = mail.awaitToken(address, "invited");
    String verification = mail.awaitToken("next." + address, "Confirm");

    makeAndUndo(change);

    assertThat(List.of(setPassword(reset), setPassword(invitation), verify(verification)))
        .allSatisfy(answer -> assertThat(answer).isProblem(400, "link_invalid"));
    assertThat(pending.post("/auth/login/mfa", Map.of("code", app.nextRecoveryCode())))
        .isProblem(401, "unauthenticated");
    assertThat(alice.trySignIn()).as("all is as before").isProblem(401, "mfa_required");
  }

  @Test
  void aLaterLinkWorksAndOutlastsOtherChanges() {
    makeAndUndo(Change.ADDRESS_BY_ADMIN);
    askForReset("alice");
    String token = mail.awaitToken(address, "Reset");

    alice.change("{roles: ['billing']}");
    importing("roles", "admin");
    acme.addUser("bob").addAddress();

    assertThat(setPassword(token)).hasStatus(204);
  }

  void makeAndUndo(Change change) {
    List<String> addresses = List.of("other." + address, address);
    List<String> hashes = List.of(hashOf(acme.addUser("spare")), hashOf(alice));
    switch (change) {
      case ADDRESS_BY_ADMIN -> addresses.forEach(each -> alice.change(Map.of("email", each)));
      case ADDRESS_BY_IMPORT -> addresses.forEach(each -> importing("email", each));
      case ADDRESS_BY_OWNER ->
          addresses.forEach(
              each -> {
                signedIn.post("/auth/api/me/email", Map.of("email", each)).expect(202);
                verify(mail.awaitToken(each, "Confirm")).expect(204);
              });
      case PASSWORD_BY_ADMIN -> hashes.forEach(each -> alice.change(Map.of("passwordHash", each)));
      case PASSWORD_BY_IMPORT -> hashes.forEach(each -> importing("passwordHash", each));
    }
  }

  String hashOf(User user) {
    return deployment
        .inspect()
        .sql(
            "SELECT password_hash FROM tenant_user WHERE tenant_id = ? AND user_id = ?",
            acme.id(),
            user.id())
        .query(String.class)
        .single();
  }

  void importing(String column, String value) {
    Response answer =
        deployment
            .admin()
            .request("POST", acme.path() + "/users/import")
            .body(("username," + column + "\nalice,\"" + value + "\"\n").getBytes(UTF_8))
            .send();
    assertThat(answer).hasStatus(200).hasJson("/updated", "1");
  }

  void askForAllLinks() {
    askForReset("alice");
    deployment.admin().post(alice.path() + "/invitation", "{}").expect(202);
    signedIn.post("/auth/api/me/email", Map.of("email", "next." + address)).expect(202);
  }

  void askForReset(String typed) {
    deployment
        .newClient()
        .post("/auth/api/password-reset", Map.of("tenant", acme.id(), "username", typed))
        .expect(202);
  }

  Response setPassword(String token) {
    return deployment
        .newClient()
        .post("/auth/api/password-reset/confirm", Map.of("token", token, "password", MailIT.NEW));
  }

  Response verify(String token) {
    return deployment.newClient().post("/auth/api/verify-email", Map.of("token", token));
  }
}
