package io.tenantgate.system.limits;

import static io.tenantgate.system.harness.Timing.eventually;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.deploy.process.Ports;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Response;
import io.tenantgate.system.harness.Tenant;
import java.io.IOException;
import java.util.ArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The limits of an import. {@link LongLimitsIT} has the largest files. */
class ImportsIT {
  final Deployment deployment = Deployment.shared();
  final Tenant acme = deployment.newTenant();

  @Test
  @Limit("An import")
  void aFileTooLargeIsRefusedBeforeItIsSent() throws IOException {
    try (Wire wire = begin(acme, (128 << 20) + 1)) {
      wire.send("u").until("HTTP/1.1 413").until("128 MiB");
    }
  }

  @Test
  @Limit("Imports under way on one auth service")
  void slowUploadsHoldNoPlaceToRun() throws IOException {
    int services = deployment.authServices().size();
    var stalled = new ArrayList<Wire>();
    try {
      // A gateway takes its auth services in turn, so more than enough are begun.
      eventually(
          () -> {
            for (int i = 0; i < services; i++) {
              stalled.add(begin(acme, 100).send("username\n"));
            }
            for (int i = 0; i < 2 * services; i++) {
              assertThat(send(acme, "username\n")).isProblem(503, "busy");
            }
          });
      assertThat(send(deployment.newTenant(), "username\nbob\n")).hasJson("/created", "1");
    } finally {
      for (Wire wire : stalled) {
        wire.close();
      }
    }
    eventually(() -> assertThat(send(acme, "username\nann\n")).hasStatus(200));
  }

  Wire begin(Tenant tenant, int length) throws IOException {
    return new Wire(Ports.connect(deployment.gateway().port()))
        .request(
            "POST /auth/api/admin" + tenant.path() + "/users/import",
            deployment.newClient(),
            "Authorization: Bearer " + deployment.adminToken(),
            "Content-Length: " + length);
  }

  static Response send(Tenant tenant, String file) {
    return Deployment.shared()
        .admin()
        .request("POST", tenant.path() + "/users/import")
        .body("text/csv", file)
        .send();
  }

  static String rows(int count, String row) {
    return IntStream.range(0, count).mapToObj(i -> row.replace("%d", "" + i)).collect(joining());
  }
}
