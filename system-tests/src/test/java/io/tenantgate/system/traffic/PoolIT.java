package io.tenantgate.system.traffic;

import static io.tenantgate.system.harness.Timing.eventually;
import static io.tenantgate.system.harness.Timing.inParallel;
import static io.tenantgate.system.harness.Timing.letPass;
import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.EchoApp;
import io.tenantgate.system.harness.Json;
import io.tenantgate.system.harness.Response;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Mono;

class PoolIT {
  final Deployment deployment = Deployment.shared();
  final Tenant acme = deployment.newTenant();
  final User alice = acme.addUser("alice");
  final Client client = alice.signIn();
  @AutoClose final EchoApp one = new EchoApp();
  @AutoClose final EchoApp two = new EchoApp();

  @Test
  void underSteadyTrafficAMoveFailsNothingAndAKillOnlyWhatWasInFlight() {
    String pool = deployment.newPool(one, two);
    deployment.admin().put("/pools/" + pool, checkedPair()).expect(200);
    var running = new AtomicBoolean(true);
    var failures = new ConcurrentLinkedQueue<Response>();
    var killed = new AtomicBoolean();
    var lateFailures = new ConcurrentLinkedQueue<Response>();
    var serial = new AtomicInteger();
    var traffic =
        CompletableFuture.runAsync(
            () ->
                inParallel(
                    4,
                    user -> {
                      Client device = client.via(deployment.gateways().get(user % 2));
                      while (running.get()) {
                        boolean late = killed.get();
                        Response answer =
                            user < 2
                                ? device.get("/")
                                : device
                                    .request("POST", "/")
                                    .body("text/plain", "order " + serial.incrementAndGet())
                                    .send();
                        if (answer.status() != 200) {
                          (late ? lateFailures : failures).add(answer);
                        }
                      }
                      return user;
                    }));
    try {
      awaitMoreRequestsAt(acme.app());
      acme.moveTo(pool);
      awaitMoreRequestsAt(one);
      awaitMoreRequestsAt(two);
      assertThat(failures).isEmpty();

      one.close();
      killed.set(true);
      awaitMoreRequestsAt(two);
    } finally {
      running.set(false);
      traffic.join();
    }

    assertThat(lateFailures).isEmpty();
    assertThat(failures)
        .hasSizeLessThanOrEqualTo(2)
        .allMatch(lost -> lost.request().startsWith("POST"));
    assertThat(
            Stream.of(acme.app(), one, two)
                .flatMap(app -> app.received().stream())
                .map(EchoApp.Received::body)
                .filter(body -> !body.isEmpty()))
        .doesNotHaveDuplicates();
  }

  @Test
  void serversShareTheLoadWhileTheyPassTheirChecks() {
    use(checkedPair());
    assertThat(serversOfTenRequests()).filteredOn(one.url()::equals).hasSize(5);

    one.on("/health", (request, response) -> response.status(503).send());
    eventually(() -> assertThat(serversOfTenRequests()).containsOnly(two.url()));

    one.on("/health", (request, response) -> response.sendString(Mono.just("fine")));
    eventually(() -> assertThat(serversOfTenRequests()).contains(one.url()));
  }

  @Test
  void aRequestThatWasNeverSentGoesToAnotherServerWithItsBody() {
    one.close();
    use(Json.object("servers", List.of(one.url(), two.url())));

    for (int i = 0; i < 4; i++) {
      assertThat(client.request("POST", "/").body("text/plain", "order").send()).cameFrom(two);
    }
    assertThat(two.received())
        .extracting(EchoApp.Received::body)
        .containsExactly("order", "order", "order", "order");
  }

  @Test
  void aRemovedServerFinishesItsRequests() {
    acme.app().hold();
    var slow = client.request("POST", "/").body("text/plain", "order").sendAsync();
    eventually(() -> assertThat(acme.app().received()).hasSize(1));

    use(Json.object("servers", List.of(one.url())));
    assertThat(client.get("/")).cameFrom(one);
    acme.app().release();

    assertThat(slow.join()).cameFrom(acme.app());
  }

  @Test
  void aServerThatClosesIdleConnectionsFailsNothing() throws IOException {
    try (var server = new ScriptedServer("HTTP/1.1 200 OK\r\nContent-Length: 0\r\n\r\n", 200)) {
      server.serve(deployment, acme);

      for (int i = 0; i < 10; i++) {
        client.get("/" + i).expect(200);
        client.request("POST", "/" + i).send().expect(200);
        letPass(Duration.ofMillis(180 + 3 * i));
      }
      assertThat(server.requestLines())
          .filteredOn(line -> line.startsWith("POST"))
          .hasSize(10)
          .doesNotHaveDuplicates();
    }
  }

  @Test
  void aPostThatMayHaveArrivedIsNotSentAgain() throws IOException {
    try (var server = new ScriptedServer("", 0)) {
      server.serve(deployment, acme);

      assertThat(client.request("POST", "/pay").send()).isProblem(502, "upstream_unreachable");
      assertThat(server.requestLines()).containsExactly("POST /pay HTTP/1.1");
    }
  }

  private void use(Map<String, Object> pool) {
    Ops.replacePool(deployment, acme, pool);
  }

  private List<String> serversOfTenRequests() {
    return Stream.generate(() -> client.get("/").expect(200).headers().get("X-Echo-App"))
        .limit(10)
        .toList();
  }

  private static void awaitMoreRequestsAt(EchoApp app) {
    int before = app.received().size();
    eventually(() -> assertThat(app.received().size()).isGreaterThan(before + 100));
  }

  private Map<String, Object> checkedPair() {
    return Json.object("servers", List.of(one.url(), two.url()), "healthPath", "/health");
  }
}
