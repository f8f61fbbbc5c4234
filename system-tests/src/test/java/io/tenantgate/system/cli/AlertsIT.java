package io.tenantgate.system.cli;

import static io.tenantgate.system.harness.Timing.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Workspace;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** An alert on a metric that does not exist never fires, and nothing says so. */
class AlertsIT {
  @Test
  void everyMetricThatAnAlertNamesIsPublished() throws IOException {
    Deployment deployment = Deployment.shared();
    // Some series exist only once there has been something to count.
    deployment.newTenant().addUser("alice").signIn().get("/").expect(200);
    deployment.newClient().get("/").expect(401);
    List<String> named =
        Pattern.compile("\\b(tenantgate|jvm|hikaricp)_\\w+")
            .matcher(Files.readString(Workspace.HOME.resolve("deploy/prometheus/alerts.yaml")))
            .results()
            .map(found -> found.group())
            .toList();

    assertThat(named).isNotEmpty();
    eventually(() -> assertThat(published(deployment)).containsAll(named));
  }

  private static Set<String> published(Deployment deployment) {
    return deployment.services().stream()
        .flatMap(
            service ->
                new Client(service.managementUrl()).get("/actuator/prometheus").body().lines())
        .map(line -> line.replaceFirst("[{ ].*", ""))
        .collect(Collectors.toSet());
  }
}
