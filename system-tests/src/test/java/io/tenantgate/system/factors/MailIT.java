package io.tenantgate.system.factors;

import static io.tenantgate.system.harness.Timing.eventually;
import static io.tenantgate.system.harness.Timing.inParallel;
import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.system.harness.AuthenticatorApp;
import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Mail;
import io.tenantgate.system.harness.Response;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class MailIT {
  static final String NEW = "copper otter walks to Lisbon";

  final Deployment deployment = Deployment.shared();
  final Mail mail = deployment.mail();
  final Tenant acme = deployment.newTenant();
  final User alice = acme.addUser("alice");
  final String address = alice.addAddress();

  @Test
  void aResetEndsEverythingAndLeavesTheSecondFactorInForce() {
    Client device = alice.signInRemembered();
    AuthenticatorApp.enrol(device);
    deployment
        .newClient()
        .withCsrf("POST", "/auth/api/password-reset")
        .header("X-Forwarded-Host", "foreign.example")
        .json(Map.of("tenant", acme.id(), "username", " ALICE "))
        .send()
        .expect(202);
    String link = mail.awaitLink(address, "Reset");
    assertThat(link).startsWith(deployment.publicUrl() + "/auth/reset?token=");

    for (String method : List.of("GET", "HEAD", "GET")) {
      assertThat(
              deployment.newClient().request(method, link.substring(link.indexOf("/auth/"))).send())
          .as("a mail scanner")
          .hasStatus(200);
    }
    assertThat(deployment.inspect().sql("SELECT * FROM one_time").query().listOfRows().toString())
        .doesNotContain(link.substring(link.lastIndexOf('.') + 1));
    assertThat(setPassword(link, "passwordpassword")).isInvalid("password");
    assertThat(setPassword(link, NEW)).hasStatus(204);

    assertThat(device.get("/")).isUnauthenticated();
    assertThat(acme.rememberedDevices()).isZero();
    assertThat(alice.trySignIn()).isProblem(401, "bad_credentials");
    assertThat(alice.typingPassword(NEW).trySignIn()).isProblem(401, "mfa_required");
    assertThat(setPassword(link, NEW + "!")).isProblem(400, "link_invalid");
    mail.await(address, "was changed");
    assertThat(acme.events("password_reset_requested")).hasSize(1);
    assertThat(acme.events("password_reset")).hasSize(1);
    deployment
        .services()
        .forEach(
            service ->
                assertThat(service.log().text())
                    .doesNotContain(link.substring(link.lastIndexOf('.') + 1)));
  }

  @Test
  void ofManyWithOneLinkOneWins() {
    ask(acme.id(), address);
    String link = mail.awaitLink(address, "Reset");
    List<Integer> statuses = inParallel(4, i -> setPassword(link, NEW + i).status());
    assertThat(statuses).containsExactlyInAnyOrder(204, 400, 400, 400);
    assertThat(alice.typingPassword(NEW + statuses.indexOf(204)).trySignIn()).hasStatus(200);
  }

  @Test
  void aLinkIsShortLivedAndBoundToItsTenantPurposeAndAccount() {
    ask(acme.id(), "alice");
    String link = mail.awaitLink(address, "Reset");
    assertThat(setPassword(link.replace(acme.id(), deployment.newTenant().id()), NEW))
        .isProblem(400, "link_invalid");
    assertThat(verify(link)).isProblem(400, "link_invalid");

    String shift = "UPDATE one_time SET expires_at = expires_at + ? WHERE tenant_id = ?";
    long left =
        deployment
                .inspect()
                .sql("SELECT expires_at FROM one_time WHERE tenant_id = ?", acme.id())
                .query(Long.class)
                .single()
            - System.currentTimeMillis();
    assertThat(Duration.ofMillis(left)).isBetween(Duration.ofMinutes(20), Duration.ofMinutes(30));
    assertThat(deployment.inspect().sql(shift, -left - 1, acme.id()).update()).isOne();
    assertThat(setPassword(link, NEW)).isProblem(400, "link_invalid");
    deployment.inspect().sql(shift, left, acme.id()).update();
    alice.change("{email: 'other@mail.example'}");
    assertThat(setPassword(link, NEW)).isProblem(400, "link_invalid");
  }

  @Test
  void askingRevealsNothingAndOnlyUsableAccountsGetMail() {
    String barred = acme.addUser("barred").change("{status: 'disabled'}").addAddress();
    List<Response> answers =
        List.of(
            ask("no-such-tenant", "alice"),
            ask(acme.id(), "nobody"),
            ask(acme.id(), "barred"),
            find("nobody@mail.example"),
            find(barred),
            ask(acme.id(), "alice"));
    assertThat(answers)
        .allSatisfy(
            answer -> {
              assertThat(answer.expect(202).body()).isEmpty();
              assertThat(Set.copyOf(answer.headers().names()))
                  .isEqualTo(Set.copyOf(answers.get(0).headers().names()));
            });
    mail.await(address, "Reset");
    awaitEmptyOutbox();
    assertThat(mail.to(barred)).isEmpty();
    assertThat(mail.to("nobody@mail.example")).isEmpty();
  }

  @Test
  void someoneWhoForgotTheTenantGetsItByMailInTheirLanguage() {
    Tenant globex = deployment.newTenant();
    globex.addUser("a.smith").change(Map.of("email", address.toUpperCase(Locale.ROOT)));
    deployment
        .newClient()
        .withCsrf("POST", "/auth/api/find-tenant")
        .header("Accept-Language", "zh-CN")
        .json(Map.of("email", address))
        .send()
        .expect(202);
    assertThat(mail.await(address, "组织").text())
        .contains(
            "/auth/login?tenant=" + acme.id(), "/auth/login?tenant=" + globex.id(), "用户名：a.smith");
  }

  @Test
  void anInvitedUserChoosesAPassword() {
    String invited = deployment.uniqueName("bob") + "@mail.example";
    String id =
        deployment
            .admin()
            .post(acme.path() + "/users", Map.of("username", "bob", "email", invited))
            .text("/id");
    var bob = new User(deployment, acme.id(), id, "bob", NEW);
    ask(acme.id(), "bob");
    deployment.admin().post(bob.path() + "/invitation", "{}").expect(202);
    setPassword(mail.awaitLink(invited, "invited"), NEW).expect(204);
    assertThat(bob.trySignIn()).hasStatus(200);
    assertThat(mail.to(invited))
        .as("no reset for someone without a password")
        .noneMatch(each -> each.subject().contains("Reset"));
    assertThat(acme.events("user_invited")).hasSize(1);
    assertThat(deployment.admin().post(acme.addUser("mute").path() + "/invitation", "{}"))
        .isProblem(409, "conflict");
  }

  @Test
  void anAddressChangesOnlyOnceItIsVerifiedAndTheOldOneIsTold() {
    String next = "new." + address;
    Client client = alice.signIn();
    client.post("/auth/api/me/email", Map.of("email", next)).expect(202);
    String link = mail.awaitLink(next, "Confirm");
    deployment.newClient().navigate(link.substring(link.indexOf("/auth/"))).expect(200);
    assertThat(deployment.admin().get(alice.path())).hasText("/email", address);
    assertThat(setPassword(link, NEW)).isProblem(400, "link_invalid");

    assertThat(inParallel(4, i -> verify(link).status()))
        .containsExactlyInAnyOrder(204, 400, 400, 400);
    assertThat(deployment.admin().get(alice.path())).hasText("/email", next);
    mail.await(address, "address for");
    assertThat(acme.events("email_changed")).hasSize(1);
  }

  @Test
  void mailIsRateLimited() {
    Client client = deployment.newClient();
    Map<String, String> body = Map.of("tenant", acme.id(), "username", "alice");
    for (int i = 0; i < 60; i++) {
      client.post("/auth/api/password-reset", body).expect(202);
    }
    assertThat(client.post("/auth/api/password-reset", body)).isProblem(429, "rate_limited");
    for (int i = 0; i < 5; i++) {
      deployment.admin().post(alice.path() + "/invitation", "{}").expect(202);
    }
    assertThat(deployment.admin().post(alice.path() + "/invitation", "{}"))
        .isProblem(429, "rate_limited");
    awaitEmptyOutbox();
    assertThat(mail.to(address)).as("each once, from two auth services").hasSize(10);
  }

  void awaitEmptyOutbox() {
    eventually(
        () ->
            assertThat(
                    deployment
                        .inspect()
                        .sql("SELECT COUNT(*) FROM mail_outbox")
                        .query(Integer.class)
                        .single())
                .isZero());
  }

  Response ask(String tenant, String username) {
    return deployment
        .newClient()
        .post("/auth/api/password-reset", Map.of("tenant", tenant, "username", username));
  }

  Response find(String email) {
    return deployment.newClient().post("/auth/api/find-tenant", Map.of("email", email));
  }

  Response setPassword(String link, String password) {
    return deployment
        .newClient()
        .post(
            "/auth/api/password-reset/confirm",
            Map.of("token", link.substring(link.indexOf('=') + 1), "password", password));
  }

  Response verify(String link) {
    return deployment
        .newClient()
        .post("/auth/api/verify-email", Map.of("token", link.substring(link.indexOf('=') + 1)));
  }
}
