package io.tenantgate.system.traffic;

import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.deploy.process.Ports;
import io.tenantgate.system.harness.Certificates;
import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.EchoApp;
import io.tenantgate.system.harness.Json;
import io.tenantgate.system.harness.Tenant;
import java.util.List;
import org.junit.jupiter.api.Test;

class HttpsServerIT {
  final Deployment deployment = Deployment.shared();
  final Tenant acme = deployment.newTenant();
  final Client client = acme.addUser("alice").signIn();
  final Certificates authority = new Certificates("Acme servers");

  @Test
  void aServerIsTrustedOnlyWhileThePoolNamesItsAuthority() {
    try (var app = new EchoApp(authority.server(Ports.LOOPBACK))) {
      Conversation.echoAt(app);
      use(app, authority);
      assertThat(client.get("/")).cameFrom(app);
      try (var chat = new Conversation(deployment.gateway().url(), client, "/ws")) {
        assertThat(chat.ask("hello")).isEqualTo("hello");
      }

      // The connection that was made under the right authority is still open.
      use(app, new Certificates("Acme servers"));
      assertThat(client.get("/")).isProblem(502, "upstream_unreachable");

      Ops.replacePool(deployment, acme, Json.object("servers", List.of(app.url())));
      assertThat(client.get("/")).isProblem(502, "upstream_unreachable");
      assertThat(app.received()).hasSize(2);
    }
  }

  @Test
  void aCertificateForAnotherNameIsRefused() {
    try (var app = new EchoApp(authority.server("other.example"))) {
      use(app, authority);

      assertThat(client.get("/")).isProblem(502, "upstream_unreachable");
      assertThat(app.received()).isEmpty();
    }
  }

  private void use(EchoApp app, Certificates trusted) {
    Ops.replacePool(
        deployment, acme, Json.object("servers", List.of(app.url()), "ca", trusted.pem()));
  }
}
