package io.tenantgate.system;

import static io.tenantgate.system.harness.Timing.eventually;
import static io.tenantgate.system.harness.Timing.letPass;
import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.deploy.process.Ports;
import io.tenantgate.deploy.service.Service;
import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.EchoApp;
import io.tenantgate.system.harness.Response;
import io.tenantgate.system.harness.Tenant;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class RoutingIT {
  static final Duration PROMISED_DELAY = Duration.ofSeconds(1);

  final Deployment deployment = Deployment.shared();
  final Tenant acme = deployment.newTenant();
  final Client client = acme.addUser("alice").signIn();
  @AutoClose final EchoApp newHome = new EchoApp();

  @Test
  void aMovedTenantFollowsWithinASecondAndNoRequestFails() {
    String pool = deployment.newPool(newHome);
    assertServedEverywhereBy(acme.app());

    var move = CompletableFuture.runAsync(() -> acme.moveTo(pool));
    do {
      deployment.gateways().forEach(gateway -> client.via(gateway).get("/").expect(200));
    } while (!move.isDone());
    move.join();
    letPass(PROMISED_DELAY);

    assertServedEverywhereBy(newHome);
  }

  @Test
  void aPoolsNewServersTakeOverWithinASecond() {
    String pool = deployment.admin().get(acme.path()).text("/routing/targets/0/pool");
    assertServedEverywhereBy(acme.app());

    deployment.admin().put("/pools/" + pool, Map.of("servers", List.of(newHome.url()))).expect(200);
    letPass(PROMISED_DELAY);

    assertServedEverywhereBy(newHome);
  }

  @Test
  void aTenantWithoutAPoolHasNoRoute() {
    acme.change("{routing: {targets: []}}");

    eventually(() -> assertThat(client.get("/")).isProblem(503, "no_route"));
  }

  @Test
  void anApplicationThatIsDownGives502WithoutItsAddress() {
    acme.app().close();

    Response answer = client.get("/");

    assertThat(answer).isProblem(502, "upstream_unreachable");
    assertThat(answer.body()).doesNotContain(Ports.LOOPBACK);
    acme.app().start();
    eventually(() -> assertThat(client.get("/")).cameFrom(acme.app()));
  }

  private void assertServedEverywhereBy(EchoApp app) {
    for (Service gateway : deployment.gateways()) {
      assertThat(client.via(gateway).get("/")).cameFrom(app);
    }
  }
}
