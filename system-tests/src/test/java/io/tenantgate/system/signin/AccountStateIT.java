package io.tenantgate.system.signin;

import static io.tenantgate.system.harness.Timing.inParallel;
import static io.tenantgate.system.harness.Timing.letPass;
import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Json;
import io.tenantgate.system.harness.Response;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import java.time.Duration;
import java.time.Instant;
import org.bouncycastle.crypto.generators.OpenBSDBCrypt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Barred accounts, expired passwords, and passwords that come from elsewhere. */
class AccountStateIT {
  static final String NEW_PASSWORD = "a new and rather long password";

  final Deployment deployment = Deployment.shared();
  final Tenant acme = deployment.newTenant();
  final User alice = acme.addUser("alice");

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{status: 'disabled'} | account_disabled",
        "{status: 'locked'} | account_locked",
        "{expiresAt: '2020-01-01T00:00:00Z'} | account_expired",
        "{passwordExpired: true} | password_expired"
      })
  void aStateIsToldOnlyAfterTheRightPassword(String state, String code) {
    alice.change(state);

    assertThat(alice.typingPassword("wrong").trySignIn()).isProblem(401, "bad_credentials");
    assertThat(alice.trySignIn()).isProblem(401, code);
    assertThat(acme.sessions()).isEmpty();
  }

  @Test
  void anExpiredPasswordIsReplacedOnTheWayIn() {
    alice.change("{passwordExpired: true}");

    assertThat(renew(alice.typingPassword("wrong"), NEW_PASSWORD))
        .isProblem(401, "bad_credentials");
    assertThat(renew(alice, "short")).isInvalid("newPassword");
    assertThat(renew(alice, alice.password())).isInvalid("newPassword");
    assertThat(renew(alice, NEW_PASSWORD)).hasStatus(200);

    assertThat(alice.trySignIn()).isProblem(401, "bad_credentials");
    assertThat(alice.typingPassword(NEW_PASSWORD).trySignIn()).hasStatus(200);
  }

  @Test
  void aBarredAccountCannotRenewItsPassword() {
    alice.change("{passwordExpired: true, status: 'locked'}");
    assertThat(renew(alice, NEW_PASSWORD)).isProblem(401, "account_locked");

    alice.change("{status: 'active'}");
    assertThat(alice.trySignIn()).isProblem(401, "password_expired");
  }

  @Test
  void anAccountThatExpiresWhileSignedInLosesAccessThen() {
    Client before = alice.signInRemembered();
    Instant end = Instant.now().plusSeconds(5);
    alice.change(Json.object("expiresAt", end.toString()));
    Client after = alice.signInRemembered();
    assertThat(before.get("/")).cameFrom(acme.app());
    assertThat(after.get("/")).cameFrom(acme.app());

    letPass(Duration.between(Instant.now(), end).abs());

    assertThat(before.get("/")).isUnauthenticated();
    assertThat(after.get("/")).isUnauthenticated();
    assertThat(after.me()).isUnauthenticated();
  }

  @Test
  void aPassphraseCountsPastItsSeventySecondByte() {
    String start = "窗外的雨下了整整一夜小猫躲在旧书架后面听远处火车慢慢经过";
    User bob = acme.addUserWithPassword("bob", start + "one");

    assertThat(bob.typingPassword(start + "two").trySignIn()).isProblem(401, "bad_credentials");
    assertThat(bob.trySignIn()).hasStatus(200);
  }

  @Test
  void anImportedBcryptHashSignsInAndIsUpgraded() {
    String hash = OpenBSDBCrypt.generate("2a", "old secret".toCharArray(), new byte[16], 4);
    String id =
        deployment
            .admin()
            .post(acme.path() + "/users", Json.object("username", "bob", "passwordHash", hash))
            .expect(201)
            .text("/id");
    var bob = new User(deployment, acme.id(), id, "bob", "old secret");

    assertThat(bob.typingPassword("wrong").trySignIn()).isProblem(401, "bad_credentials");
    assertThat(inParallel(3, i -> bob.trySignIn().status())).containsOnly(200);

    assertThat(
            deployment
                .inspect()
                .sql(
                    "SELECT password_hash FROM tenant_user WHERE tenant_id = ? AND username = 'bob'",
                    acme.id())
                .query(String.class)
                .single())
        .startsWith("$argon2id$v=19$m=19456,t=2,p=1$");
    assertThat(bob.trySignIn()).hasStatus(200);
  }

  private Response renew(User user, String newPassword) {
    var body = user.credentials();
    body.put("newPassword", newPassword);
    return deployment.newClient().withCsrf("POST", "/auth/login").json(body).send();
  }
}
