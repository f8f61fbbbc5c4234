package io.tenantgate.system.upgrade;

import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The next release will read {@code user_address} while this one is still writing it. */
class AddressTableIT {
  final Deployment deployment = Deployment.shared();
  final Tenant acme = deployment.newTenant();

  @Test
  void itFollowsAUserWhoIsCreatedChangedAndDeleted() {
    deployment
        .admin()
        .post(acme.path() + "/users", Map.of("username", "ann", "email", "Ann@Mail.Example"))
        .expect(201);
    User bob = acme.addUser("bob");
    assertThat(addresses()).containsExactly("ann@mail.example", "none");

    bob.change(Map.of("email", "İΣẞ@Mail.Example"));
    assertThat(addresses()).doesNotContain("none");

    bob.change("{email: null}");
    assertThat(addresses()).containsExactly("ann@mail.example", "none");

    bob.addAddress();
    deployment.admin().delete(bob.path()).expect(204);
    assertThat(
            deployment
                .inspect()
                .sql("SELECT email_lower FROM user_address WHERE tenant_id = ?", acme.id())
                .query(String.class)
                .list())
        .containsExactly("ann@mail.example");
  }

  @Test
  void itFollowsImports() {
    importUsers("ann,Ann@Mail.Example\nbob,\ncy,CY@mail.example\n");
    assertThat(addresses()).containsExactly("ann@mail.example", "none", "cy@mail.example");

    importUsers("ann,ANNA@mail.example\nbob,Bob@mail.example\n");
    assertThat(addresses())
        .containsExactly("anna@mail.example", "bob@mail.example", "cy@mail.example");
  }

  void importUsers(String rows) {
    deployment
        .admin()
        .request("POST", acme.path() + "/users/import")
        .body("text/csv", "username,email\n" + rows)
        .send()
        .expect(200);
  }

  /** In the order of the usernames, having checked that the generated column holds the same. */
  List<String> addresses() {
    assertThat(column("email_lower")).isEqualTo(column("email_key"));
    return column("email_lower");
  }

  List<String> column(String name) {
    return deployment
        .inspect()
        .sql(
            "SELECT COALESCE("
                + name
                + ", 'none') FROM tenant_user LEFT JOIN user_address USING (tenant_id, user_id) WHERE tenant_id = ? ORDER BY username",
            acme.id())
        .query((row, number) -> row.getString(1))
        .list();
  }
}
