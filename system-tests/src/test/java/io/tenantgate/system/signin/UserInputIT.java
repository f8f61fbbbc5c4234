package io.tenantgate.system.signin;

import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.system.harness.Admin;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Response;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Text that would become a credential or an identity which it was not meant to be. */
class UserInputIT {
  final Deployment deployment = Deployment.shared();
  final Tenant acme = deployment.newTenant();
  final Admin admin = deployment.admin();
  final String users = acme.path() + "/users";

  @Test
  void aHashIsNotTakenForAPassword() {
    String bcrypt = "$2y$10$" + "N9qo8uLOickgx2ZMRZoMye" + "IjZAgcfl7p92ldGxad68LJZdL17lhWy";
    Response imported = importing("username,password\nann," + bcrypt);
    assertThat(imported.body()).contains("give it as passwordHash").doesNotContain(bcrypt);
    for (String hash :
        List.of(
            bcrypt,
            "{bcrypt}" + bcrypt,
            "$argon2id$v=19$m=65536,t=3,p=4$c29tZXNhbHQ$RdescudvJCsgt3ub+b+dWRWJTmaaJObG",
            "pbkdf2_sha256$600000$somesalt$RdescudvJCsgt3ub+b+dWRWJTmaaJObGRdescudvJCs=",
            "$P$BRdescudvJCsgt3ubxbxdWRWJTmaaJO",
            "{SSHA}RdescudvJCsgt3ub+b+dWRWJTmaaJObG")) {
      assertThat(admin.post(users, Map.of("username", "ann", "password", hash)))
          .isInvalid("password");
    }
    assertThat(admin.list(users)).isEmpty();
    assertThat(acme.addUserWithPassword("ann", "$2 for a coffee, $5 for two").trySignIn())
        .hasStatus(200);
  }

  @Test
  void theNamesOfClientsKeysAndTheAdminTokenAreReserved() {
    User ann = acme.addUser("ann");
    for (String name :
        List.of("client:billing", "CLIENT:billing", "ｃlient:billing", "api-key:backup")) {
      assertThat(admin.post(users, Map.of("username", name))).isInvalid("username");
      assertThat(admin.patch(ann.path(), Map.of("username", name))).isInvalid("username");
      assertThat(importing("username\n" + name).body()).contains("is reserved");
    }
    assertThat(admin.post("/tenants/platform/users", "{username: 'admin-token'}"))
        .isInvalid("username");

    deployment
        .inspect()
        .sql("UPDATE tenant_user SET username = 'client:old' WHERE user_id = ?", ann.id())
        .update();
    assertThat(admin.patch(ann.path(), "{status: 'disabled'}"))
        .as("a stored name stays")
        .hasText("/username", "client:old");
  }

  Response importing(String csv) {
    return admin.request("POST", users + "/import").body("text/csv", csv).send();
  }
}
