package io.tenantgate.system.traffic;

import static io.tenantgate.system.harness.Timing.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.deploy.service.Service;
import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Json;
import io.tenantgate.system.harness.Response;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class MonitoringIT {
  final Deployment deployment = Deployment.shared();
  final Tenant acme = deployment.newTenant();
  final User alice = acme.addUser("alice");
  final Client client = alice.signIn();

  @Test
  void probesAndMetricsAreOnTheManagementPortOnly() {
    for (Service service : deployment.services()) {
      var management = new Client(service.managementUrl());
      assertThat(management.get("/actuator/health/liveness")).hasText("/status", "UP");
      assertThat(management.get("/actuator/health/readiness")).hasText("/status", "UP");
      assertThat(management.get("/actuator/env")).hasStatus(404);
    }
    assertThat(client.get("/actuator/prometheus")).cameFrom(acme.app());
    assertThat(client.get("/auth/actuator/prometheus")).hasStatus(404);
  }

  @Test
  void metricsCountSignInsAndShowPoolHealth() {
    String pool = Ops.poolOf(deployment, acme);
    var checked = Json.object("servers", List.of(acme.app().url()), "healthPath", "/health");
    deployment.admin().put("/pools/" + pool, checked).expect(200);
    String server =
        "tenantgate_pool_server_up{pool=\"%s\",server=\"%s\"} ".formatted(pool, acme.app().url());

    assertThat(deployment.authServices().stream().flatMap(auth -> metrics(auth).stream()))
        .anyMatch(
            line ->
                line.startsWith(
                    "tenantgate_sign_ins_total{method=\"password\",outcome=\"success\","));
    eventually(() -> assertThat(metrics(deployment.gateway())).contains(server + "1.0"));
    acme.app().close();
    eventually(() -> assertThat(metrics(deployment.gateway())).contains(server + "0.0"));
  }

  @Test
  void theAccessLogTellsWhatHappenedAndTraceContextPasses() {
    String traceId = "4bf92f3577b34da6a3ce929d0e0e4736";
    String parent = "00-" + traceId + "-00f067aa0ba902b7-01";

    JsonNode served =
        logLineOf(
            client
                .request("GET", "/orders?token=hush")
                .header("traceparent", parent)
                .header("tracestate", "a=1")
                .send());
    assertThat(acme.app().last().header("traceparent")).isEqualTo(parent);
    assertThat(acme.app().last().header("tracestate")).isEqualTo("a=1");
    assertThat(
            Stream.of("tenant", "user", "pool", "path", "status", "traceId", "client")
                .map(field -> served.path(field).asString("")))
        .containsExactly(
            acme.id(),
            "alice",
            Ops.poolOf(deployment, acme),
            "/orders",
            "200",
            traceId,
            client.address());
    assertThat(served.toString()).doesNotContain("hush");

    JsonNode refused =
        logLineOf(client.request("GET", "/").header("X-Expected-Tenant", "other").send());
    assertThat(refused.path("reason").asString("")).isEqualTo("tenant_changed");
  }

  /** One story, since a gateway takes seconds to start. */
  @Test
  void aGatewayBoundsItsLabelsAndStopsGracefully() {
    try (Service gateway =
        deployment.newGateway().set("tenantgate.metrics.max-tenants", 1).start()) {
      assertLabelsAreBounded(gateway);
      assertStopsGracefully(gateway);
    }
  }

  private void assertLabelsAreBounded(Service gateway) {
    client.via(gateway).get("/").expect(200);
    client.via(gateway).request("GET", "/").header("X-Expected-Tenant", "other").send().expect(409);
    deployment.newTenant().addUser("bob").signIn().via(gateway).get("/").expect(200);
    deployment
        .newClient()
        .via(gateway)
        .request("GET", "/made-up")
        .header("Cookie", "tenantId=made-up")
        .send()
        .expect(401);

    eventually(
        () ->
            assertThat(metrics(gateway))
                .contains(
                    "tenantgate_requests_seconds_count{status=\"2xx\",tenant=\"%s\"} 1"
                        .formatted(acme.id()),
                    "tenantgate_requests_seconds_bucket{status=\"2xx\",tenant=\"%s\",le=\"30.0\"} 1"
                        .formatted(acme.id()),
                    "tenantgate_requests_seconds_count{status=\"2xx\",tenant=\"_other\"} 1",
                    "tenantgate_refusals_total{reason=\"tenant_changed\",tenant=\"%s\"} 1.0"
                        .formatted(acme.id()),
                    "tenantgate_refusals_total{reason=\"unauthenticated\",tenant=\"_none\"} 1.0")
                .noneMatch(line -> line.contains("made-up")));
  }

  private void assertStopsGracefully(Service gateway) {
    Conversation.echoAt(acme.app());
    Transfers.endlessAt(acme.app(), "/events", "text/event-stream");
    try (var chat = new Conversation(gateway.url(), client, "/ws")) {
      var events = Transfers.drain(Transfers.open(Transfers.to(gateway.url(), client, "/events")));
      acme.app().hold();
      var slow = client.via(gateway).request("POST", "/slow").sendAsync();
      eventually(() -> assertThat(acme.app().last().target()).isEqualTo("/slow"));

      var stopped = CompletableFuture.runAsync(gateway::stop);

      eventually(() -> assertThat(chat.closed()).isCompletedWithValue("1001 gateway stopping"));
      eventually(() -> assertThat(events).isCompletedWithValue(true));
      assertThat(new Client(gateway.managementUrl()).get("/actuator/health/readiness"))
          .hasStatus(503);
      acme.app().release();
      assertThat(slow.join()).cameFrom(acme.app());
      stopped.join();
      assertThat(gateway.log().text())
          .contains("Graceful shutdown complete", "\"path\":\"/slow\"")
          .doesNotContain("aborted", "\tat ");
    }
  }

  private JsonNode logLineOf(Response answer) {
    String id = answer.headers().get("X-Request-Id");
    eventually(() -> assertThat(deployment.gateway().log().text().contains(id)).isTrue());
    return Json.of(
        deployment
            .gateway()
            .log()
            .text()
            .lines()
            .filter(line -> line.contains(id))
            .findFirst()
            .orElseThrow());
  }

  private static List<String> metrics(Service service) {
    return new Client(service.managementUrl())
        .get("/actuator/prometheus")
        .expect(200)
        .body()
        .lines()
        .filter(line -> line.startsWith("tenantgate_"))
        .toList();
  }
}
