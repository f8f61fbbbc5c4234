package io.tenantgate.system.signin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.system.harness.Admin;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

@Isolated("It reads MySQL's global counters.")
class NameLookupCostIT {
  final Deployment deployment = Deployment.shared();
  final Admin admin = deployment.admin();
  final Tenant acme = deployment.newTenant();

  @Test
  void aSignInDoesNotReadTheTenantsOtherUsers() {
    User user = acme.addUser("İsim");
    String names =
        IntStream.range(0, 5000)
            .mapToObj(i -> "isim" + i)
            .collect(Collectors.joining("\n", "username\n", "\n"));
    admin
        .request("POST", acme.path() + "/users/import")
        .body(names.getBytes(UTF_8))
        .send()
        .expect(200);

    // The least of three, because the counters also see the services' periodic jobs.
    long fewest =
        IntStream.range(0, 3)
            .mapToLong(
                attempt -> {
                  long before = rowsRead();
                  user.typingUsername("isim").signIn();
                  return rowsRead() - before;
                })
            .min()
            .orElseThrow();

    assertThat(fewest).isLessThan(2500);
  }

  long rowsRead() {
    return deployment
        .inspect()
        .sql(
            "SHOW GLOBAL STATUS WHERE Variable_name IN ('Handler_read_next', 'Handler_read_rnd_next', 'Handler_icp_attempts')")
        .query((row, number) -> row.getLong(2))
        .list()
        .stream()
        .mapToLong(Long::longValue)
        .sum();
  }
}
