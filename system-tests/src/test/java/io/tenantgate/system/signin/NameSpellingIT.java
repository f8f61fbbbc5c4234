package io.tenantgate.system.signin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.system.harness.Admin;
import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Request;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Names with letters whose lower case depends on the language. */
class NameSpellingIT {
  final Deployment deployment = Deployment.shared();
  final Admin admin = deployment.admin();
  final Tenant acme = deployment.newTenant().change("{signIn: {captcha: 'never', basic: true}}");

  @ParameterizedTest
  @CsvSource({
    "İpek, i\u0307pek, ipek",
    "İpek, i\u0307pek, IPEK",
    "ipek, ipek, İPEK",
    "ışık, ışık, IŞIK",
    "Işık, işık, ışık",
    "İbrahim_Işıklı%Bilişimci, i\u0307brahim_işıklı%bilişimci, IBRAHIM_IŞIKLI%BİLİŞİMCİ",
    "ΝΙΚΟΣ.Π, νικοσ.π, νικος.π"
  })
  void anotherSpellingSignsInAndIsFound(String given, String stored, String typed) {
    User user = acme.addUser(given);
    String address = user.addAddress();
    String query = Request.encode(typed);

    Client client = user.typingUsername(typed).signIn();

    assertThat(client.me()).hasText("/username", stored);
    assertThat(admin.get(acme.path() + "/users?q=" + query)).hasText("/items/0/username", stored);
    assertThat(admin.list(acme.path() + "/sessions?username=" + query)).hasSize(1);
    String basic = acme.id() + "#" + typed + ":" + user.password();
    assertThat(
            deployment
                .newClient()
                .request("GET", "/")
                .header(
                    "Authorization",
                    "Basic " + Base64.getEncoder().encodeToString(basic.getBytes(UTF_8)))
                .send())
        .cameFrom(acme.app());
    client
        .post("/auth/api/password-reset", Map.of("tenant", acme.id(), "username", typed))
        .expect(202);
    assertThat(deployment.mail().await(address, "Reset").text()).contains(stored);
    admin.delete(acme.path() + "/sessions?username=" + query).expect(204);
    assertThat(client.get("/")).isUnauthenticated();
  }

  @Test
  void aUsersOwnNameWinsAndAnAmbiguousOneIsNobodys() {
    User dotted = acme.addUser("İpek");
    User dotless = acme.addUser("ıpek");
    assertThat(dotted.typingUsername("ipek").trySignIn()).isProblem(401, "bad_credentials");
    assertThat(dotless.typingUsername("ipek").trySignIn()).isProblem(401, "bad_credentials");

    User plain = acme.addUser("ipek");

    assertThat(dotted.typingUsername("ipek").trySignIn()).isProblem(401, "bad_credentials");
    assertThat(List.of(dotted, dotless, plain))
        .allSatisfy(user -> assertThat(user.trySignIn()).hasStatus(200));
    assertThat(plain.typingUsername("ípek").trySignIn()).as("accents count").hasStatus(401);
  }

  @ParameterizedTest
  @ValueSource(strings = {"İdil", "someone else"})
  void allSpellingsShareOneCountWhetherOrNotTheUserExists(String existing) {
    User guess = acme.addUser(existing).typingPassword("wrong");
    for (String typed : List.of("idil", "İdil", "ıdil", "idıl", "İDİL")) {
      assertThat(guess.typingUsername(typed).trySignIn()).isProblem(401, "bad_credentials");
    }

    assertThat(guess.typingUsername("ıdıl").trySignIn()).isProblem(429, "too_many_attempts");
  }

  @Test
  void aSignInOfALookAlikeClearsNobodyElsesCount() {
    User guess = acme.addUser("ipek").typingPassword("wrong");
    User other = acme.addUser("ıpek");
    for (int i = 0; i < 4; i++) {
      guess.trySignIn().expect(401);
    }
    other.signIn();
    guess.trySignIn().expect(401);

    assertThat(guess.trySignIn()).isProblem(429, "too_many_attempts");
  }

  @Test
  void aTenantIsFoundByAnotherSpellingToo() {
    acme.change(Map.of("name", "İzmir Işık " + acme.id()));

    assertThat(admin.get("/tenants?q=" + Request.encode("IZMIR IŞIK " + acme.id())))
        .hasText("/items/0/id", acme.id());
  }

  @Test
  void theAuditLogIsFilteredByAnotherSpellingToo() {
    Tenant tenant = Deployment.shared().newTenant();
    tenant.addUser("İpek").signIn();
    assertThat(tenant.events("sign_in&username=ipek")).hasSize(1);
  }
}
