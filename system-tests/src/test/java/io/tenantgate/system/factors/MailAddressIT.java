package io.tenantgate.system.factors;

import static io.tenantgate.system.harness.Timing.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Mail;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** No address turns into another. {@code SmtpClientTest} has the bytes on the wire. */
class MailAddressIT {
  final Deployment deployment = Deployment.shared();
  final Mail mail = deployment.mail();
  final Tenant acme = deployment.newTenant();
  final User alice = acme.addUser("alice");
  final String domain = "." + acme.id() + ".example";

  @ParameterizedTest
  @CsvSource({
    "šimon@a, ŠIMON@A, šimon@a",
    "İpek@a, İpek@a, İpek@a",
    "ΝΙΚΟΣ@a, νικος@a, ΝΙΚΟΣ@a",
    "jose\u0301@a, josé@a, jose\u0301@a",
    "kate@a, \u212Aate@a, kate@a",
    "anna@straße, anna@xn--strae-oqa, anna@xn--strae-oqa",
    "anna@xn--bcher-kva, anna@BÜCHER, anna@xn--bcher-kva"
  })
  void aResetGoesToTheStoredAddressHoweverItWasTyped(String stored, String typed, String sent) {
    alice.change(Map.of("email", stored + domain));

    askForReset(typed + domain);

    assertThat(mail.await(sent + domain, "Reset").to()).isEqualTo(sent + domain);
  }

  @Test
  void addressesThatOnlyLookAlikeLearnNothingOfEachOther() {
    Map<String, String> names =
        Map.of("kim@a", "plain", "\u212Aim@a", "kelvin", "kİm@a", "dotted", "kím@a", "accent");
    names.forEach((address, name) -> acme.addUser(name).change(Map.of("email", address + domain)));

    for (String typed : new String[] {"kim@a", "kím@a"}) {
      deployment
          .newClient()
          .post("/auth/api/find-tenant", Map.of("email", typed + domain))
          .expect(202);
    }

    names.forEach(
        (address, name) ->
            assertThat(mail.await(address + domain, "organizations").text().lines())
                .filteredOn(line -> line.startsWith("Username"))
                .containsExactly("Username: " + name));
  }

  @Test
  void anAddressThatIsNotOneMailboxGetsNothingAndItsUserCanStillBeManaged() {
    String address = "alice(bob)@a" + domain;
    alice.change(Map.of("email", address));

    assertThat(deployment.admin().post(alice.path() + "/invitation", "{}"))
        .isProblem(409, "conflict");
    assertThat(alice.signIn().post("/auth/api/me/email", Map.of("email", address)))
        .isInvalid("email");
    askForReset("alice");

    eventually(
        () ->
            assertThat(deployment.authServices())
                .anyMatch(auth -> auth.log().text().contains(address + " was not sent (refused)")));
    assertThat(
            deployment.authServices().stream()
                .map(auth -> new Client(auth.managementUrl()).get("/actuator/prometheus").body())
                .collect(Collectors.joining()))
        .contains("tenantgate_mails_total{outcome=\"refused\"}");
    assertThat(mail.to("alice@a" + domain)).isEmpty();
    alice.change("{status: 'disabled'}");
  }

  void askForReset(String typed) {
    deployment
        .newClient()
        .post("/auth/api/password-reset", Map.of("tenant", acme.id(), "username", typed))
        .expect(202);
  }
}
