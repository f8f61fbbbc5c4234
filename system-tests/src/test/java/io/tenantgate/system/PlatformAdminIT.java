package io.tenantgate.system;

import static io.tenantgate.system.harness.Timing.inParallel;
import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.system.harness.Admin;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Json;
import io.tenantgate.system.harness.Response;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

/** The platform must never be left without an admin. */
@Isolated("It removes all other platform admins.")
class PlatformAdminIT {
  final Deployment deployment = Deployment.shared();
  final Admin admin = deployment.admin();
  final Tenant platform = deployment.platform();

  @Test
  void theLastAdminCannotBeRemovedInAnyWay() {
    User last = soleAdmin();

    assertThat(admin.delete(last.path())).isProblem(409, "conflict");
    for (String patch : List.of("{status: 'disabled'}", "{status: 'locked'}", "{roles: ['ops']}")) {
      assertThat(admin.patch(last.path(), patch)).isProblem(409, "conflict");
    }
    assertThat(admin.delete(platform.path())).isProblem(409, "conflict");
    assertThat(admin.patch(platform.path(), "{status: 'suspended'}").status()).isIn(400, 409);
    assertThat(last.signIn().admin().get("/tenants")).hasStatus(200);
  }

  @Test
  void ofTwoAdminsRemovedAtOnceOneStays() {
    List<User> both = List.of(soleAdmin(), addAdmin());

    List<Response> answers =
        inParallel(
            2,
            i ->
                Admin.withToken(deployment.gateways().get(i).url(), deployment.adminToken())
                    .delete(both.get(i).path()));

    assertThat(answers).extracting(Response::status).containsExactlyInAnyOrder(204, 409);
  }

  /** Removes the operators of earlier tests, so no test may count on keeping one. */
  private User soleAdmin() {
    User sole = addAdmin();
    for (String id : Json.each("id", admin.list(platform.path() + "/users"))) {
      if (!id.equals(sole.id())) {
        admin.delete(platform.path() + "/users/" + id).expect(204);
      }
    }
    return sole;
  }

  private User addAdmin() {
    return platform.addUser(deployment.uniqueName("admin"), "admin");
  }
}
