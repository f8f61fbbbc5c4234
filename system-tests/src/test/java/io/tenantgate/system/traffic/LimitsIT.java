package io.tenantgate.system.traffic;

import static io.tenantgate.system.harness.Timing.eventually;
import static io.tenantgate.system.harness.Timing.letPass;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.deploy.process.Ports;
import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Response;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import java.io.IOException;
import java.net.Socket;
import java.time.Duration;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

class LimitsIT {
  final Deployment deployment = Deployment.shared();
  final Tenant acme = deployment.newTenant();
  final User alice = acme.addUser("alice");
  final Client client = alice.signIn();

  @Test
  void aHungOrThrottledTenantDoesNotStarveAnotherOnTheSamePool() {
    Client neighbour =
        deployment.newTenant().moveTo(Ops.poolOf(deployment, acme)).addUser("bob").signIn();
    Sinks.Empty<Void> release = Sinks.empty();
    acme.app().on("/hang", (request, response) -> release.asMono());
    Ops.change(acme, "{routing: {maxConcurrent: 100}}");

    var hung =
        Stream.generate(() -> client.request("GET", "/hang").sendAsync()).limit(100).toList();
    eventually(() -> assertThat(acme.app().received()).hasSize(100));

    assertThat(client.get("/")).isProblem(503, "busy");
    assertThat(neighbour.get("/")).cameFrom(acme.app());
    release.tryEmitEmpty().orThrow();
    hung.forEach(answer -> answer.join().expect(200));
    assertThat(client.get("/")).cameFrom(acme.app());

    Ops.change(acme, "{routing: {rateLimit: {perSecond: 1}}}");
    eventually(() -> assertThat(client.get("/")).hasStatus(429));
    for (int i = 0; i < 10; i++) {
      assertThat(neighbour.get("/")).cameFrom(acme.app());
    }
  }

  @Test
  void aSilentServerGives504AndThePlaceComesBack() {
    Ops.change(acme, "{routing: {timeout: '1s', maxConcurrent: 1}}");
    acme.app().hold();

    Response answer = client.get("/");

    assertThat(answer).isProblem(504, "upstream_timeout");
    assertThat(answer.toString()).doesNotContain(Ports.LOOPBACK);
    assertThat(acme.app().received()).hasSize(1);
    acme.app().release();
    eventually(() -> assertThat(client.get("/")).cameFrom(acme.app()));
  }

  @Test
  void aClientThatLeavesGivesItsPlaceBack() throws IOException {
    Ops.change(acme, "{routing: {timeout: '1h', maxConcurrent: 1}}");
    acme.app().on("/hang", (request, response) -> Mono.never());

    try (Socket socket = Ports.connect(deployment.gateway().port())) {
      socket.getOutputStream().write(head("GET /hang", 0));
      eventually(() -> assertThat(acme.app().received()).hasSize(1));
      assertThat(client.get("/")).isProblem(503, "busy");
    }

    eventually(() -> assertThat(client.get("/")).cameFrom(acme.app()));
  }

  @Test
  void anUploadMayTakeLongerThanTheTimeout() throws IOException {
    Ops.change(acme, "{routing: {timeout: '2s'}}");

    try (Socket socket = Ports.connect(deployment.gateway().port())) {
      socket.setSoTimeout(60_000);
      socket.getOutputStream().write(head("PUT /slow", 6));
      for (int i = 0; i < 6; i++) {
        letPass(Duration.ofMillis(500));
        socket.getOutputStream().write('x');
      }
      assertThat(socket.getInputStream().readNBytes(12)).asString(UTF_8).isEqualTo("HTTP/1.1 200");
    }
  }

  private byte[] head(String request, int length) {
    return String.format(
            Locale.ROOT,
            "%s HTTP/1.1\r\nHost: localhost\r\nCookie: %s\r\nContent-Length: %d\r\n\r\n",
            request,
            client.cookies().header(),
            length)
        .getBytes(UTF_8);
  }
}
