package io.tenantgate.system.traffic;

import static io.tenantgate.system.harness.Timing.eventually;
import static io.tenantgate.system.harness.Timing.inParallel;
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
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

@Isolated("It counts requests per second, and Redis's commands.")
class LimitsIT {
  final Deployment deployment = Deployment.shared();
  final Tenant acme = deployment.newTenant();
  final User alice = acme.addUser("alice");
  final Client client = alice.signIn();

  @Test
  void theRateLimitHoldsAcrossGatewaysWithFewRedisCalls() {
    // Cold code would not send fast enough to reach the limit.
    flood(Duration.ofSeconds(1));
    Ops.change(acme, "{routing: {rateLimit: {perSecond: 50, burst: 50}}}");
    long callsBefore = bucketCalls();
    long start = System.nanoTime();

    List<Response> answers = flood(Duration.ofSeconds(5));

    double allowed = 50 + 50 * (System.nanoTime() - start) / 1e9;
    assertThat((double) answers.stream().filter(answer -> answer.status() == 200).count())
        .isBetween(allowed * 0.9, allowed * 1.1);
    assertThat(answers)
        .filteredOn(answer -> answer.status() != 200)
        .isNotEmpty()
        .allSatisfy(
            refused ->
                assertThat(refused).isProblem(429, "rate_limited").hasHeader("Retry-After", "1"));
    assertThat(bucketCalls() - callsBefore)
        .as("Redis calls for %d requests", answers.size())
        .isBetween(1L, 200L);

    Ops.change(acme, "{routing: {rateLimit: null}}");
    assertThat(flood(Duration.ofMillis(500))).allMatch(answer -> answer.status() == 200);
  }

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

  private List<Response> flood(Duration duration) {
    Instant end = Instant.now().plus(duration);
    return inParallel(
            4,
            thread -> {
              Client device = client.via(deployment.gateways().get(thread % 2));
              return Stream.generate(() -> device.get("/"))
                  .takeWhile(answer -> Instant.now().isBefore(end))
                  .toList();
            })
        .stream()
        .flatMap(List::stream)
        .toList();
  }

  /** While nobody signs in, only the bucket's script runs {@code PEXPIRE}, once a call. */
  private long bucketCalls() {
    String statistics = deployment.inspect().redis(redis -> redis.info("commandstats"));
    Matcher calls = Pattern.compile("cmdstat_pexpire:calls=(\\d+)").matcher(statistics);
    return calls.find() ? Long.parseLong(calls.group(1)) : 0;
  }
}
