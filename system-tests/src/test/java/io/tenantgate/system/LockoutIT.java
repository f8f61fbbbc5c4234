package io.tenantgate.system;

import static io.tenantgate.system.harness.Timing.inParallel;
import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.system.harness.Admin;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Response;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A tenant's own admin cannot shut everyone out, or the last admin. A platform admin can. */
class LockoutIT {
  static final String PASSWORDS_OFF = "{signIn: {passwords: false}}";
  static final String PROVIDER = "{protocol: 'cas', url: 'http://127.0.0.1:9'}";

  final Deployment deployment = Deployment.shared();
  final Tenant acme = deployment.newTenant();
  final User boss = acme.addUser("boss", "admin");
  final Admin own = boss.signIn().admin();
  final String provider = acme.path() + "/identity-providers/staff";

  @Test
  void passwordsStayOnUntilAnAdminHasAnotherWayIn() {
    assertThat(own.patch(acme.path(), PASSWORDS_OFF).expect(409).text("/detail"))
        .contains("no identity provider");
    own.put(provider, PROVIDER).expect(201);
    assertRefused(own.patch(acme.path(), PASSWORDS_OFF));

    Admin key =
        Admin.withToken(
            deployment.gateway().url(),
            own.post(acme.path() + "/api-keys", "{name: 'k', roles: ['admin']}").text("/key"));
    own.post(provider + "/links", "{username: 'boss', subject: 'b'}").expect(201);
    own.patch(acme.path(), PASSWORDS_OFF).expect(200);
    assertThat(key.delete(provider)).isProblem(409, "conflict");
    assertThat(key.delete(provider + "/links/" + boss.id())).isProblem(409, "conflict");
    assertThat(
            key.put(provider, "{protocol: 'cas', url: 'http://127.0.0.1:9', roleClaim: 'groups'}"))
        .isProblem(409, "conflict");
    assertThat(deployment.admin().delete(provider)).hasStatus(204);
  }

  @Test
  void theLastAdminStaysOne() {
    acme.addUser("away", "admin").change("{status: 'disabled'}");
    for (String patch :
        List.of(
            "{roles: []}",
            "{status: 'disabled'}",
            "{password: null}",
            "{expiresAt: '2099-01-01T00:00:00Z'}")) {
      assertRefused(own.patch(boss.path(), patch));
    }
    assertRefused(own.delete(boss.path()));
    assertRefused(
        own.request("POST", acme.path() + "/users/import")
            .body("text/csv", "username,roles\nnew,\nboss,billing")
            .send());
    assertThat(deployment.admin().list(acme.path() + "/users")).hasSize(2);

    assertThat(deployment.admin().patch(boss.path(), "{roles: []}")).hasStatus(200);
    assertThat(deployment.admin().patch(acme.path(), PASSWORDS_OFF)).hasStatus(200);
  }

  @Test
  void ofTwoAdminsWhoStepDownAtOnceOneStays() {
    User second = acme.addUser("second", "admin");
    List<Admin> admins = List.of(own, second.signIn().admin());
    List<User> users = List.of(boss, second);
    assertThat(inParallel(2, i -> admins.get(i).patch(users.get(i).path(), "{roles: []}").status()))
        .containsExactlyInAnyOrder(200, 409);
  }

  void assertRefused(Response answer) {
    assertThat(answer).isProblem(409, "conflict");
    assertThat(answer.text("/detail")).contains("no admin who can sign in");
    assertThat(own.get(acme.path())).as("the session goes on").hasStatus(200);
  }
}
