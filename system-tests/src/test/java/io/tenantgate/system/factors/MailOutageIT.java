package io.tenantgate.system.factors;

import static io.tenantgate.system.harness.Timing.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Mail;
import io.tenantgate.system.harness.Response;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

@Isolated("It stops the mail server.")
class MailOutageIT {
  final Deployment deployment = Deployment.shared();
  final Mail mail = deployment.mail();
  final Tenant acme = deployment.newTenant();
  final User alice = acme.addUser("alice");
  final String address = alice.addAddress();

  @Test
  void mailSurvivesAnOutageOfItsServer() {
    awaitEmptyOutbox();
    mail.stop();
    try {
      assertThat(askForReset("alice")).hasStatus(202);
      eventually(
          () ->
              assertThat(
                      deployment
                          .inspect()
                          .sql("SELECT MAX(attempts) FROM mail_outbox")
                          .query(Integer.class)
                          .single())
                  .isGreaterThan(1));
    } finally {
      mail.start();
    }
    assertThat(setPassword(mail.awaitToken(address, "Reset"))).hasStatus(204);
    assertThat(acme.events("password_reset_requested")).hasSize(1);
  }

  @Test
  void waitingMailThatAChangeHasVoidedIsNotSentAndOtherPeoplesIs() {
    String bobs = acme.addUser("bob").addAddress();
    Client signedIn = alice.signIn();
    mail.stop();
    try {
      askForReset("alice").expect(202);
      deployment.admin().post(alice.path() + "/invitation", "{}").expect(202);
      signedIn.post("/auth/api/me/email", Map.of("email", "next." + address)).expect(202);
      askForReset(address).expect(202);
      askForReset("bob").expect(202);
      alice.change(Map.of("email", "other." + address)).change(Map.of("email", address));
    } finally {
      mail.start();
    }

    awaitEmptyOutbox();
    assertThat(mail.to(address))
        .singleElement()
        .matches(sent -> sent.subject().contains("was changed"));
    assertThat(mail.to("next." + address)).isEmpty();
    assertThat(setPassword(mail.awaitToken(bobs, "Reset"))).hasStatus(204);
  }

  void awaitEmptyOutbox() {
    eventually(
        () ->
            assertThat(deployment.inspect().sql("SELECT * FROM mail_outbox").query().listOfRows())
                .isEmpty());
  }

  Response askForReset(String typed) {
    return deployment
        .newClient()
        .post("/auth/api/password-reset", Map.of("tenant", acme.id(), "username", typed));
  }

  Response setPassword(String token) {
    return deployment
        .newClient()
        .post("/auth/api/password-reset/confirm", Map.of("token", token, "password", MailIT.NEW));
  }
}
