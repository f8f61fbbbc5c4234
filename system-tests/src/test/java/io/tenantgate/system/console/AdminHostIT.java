package io.tenantgate.system.console;

import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.deploy.process.Ports;
import io.tenantgate.deploy.service.Service;
import io.tenantgate.deploy.service.ServiceBuilder;
import io.tenantgate.system.harness.Admin;
import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.CookieJar;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Json;
import io.tenantgate.system.harness.Response;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** A deployment whose platform console and API have a host name of their own. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class AdminHostIT {
  static final String HOST = "ops.example";

  final Deployment deployment = Deployment.shared();
  final Tenant acme = deployment.newTenant();
  final User root = deployment.platform().addUser(deployment.uniqueName("root"), "admin");
  final int port = Ports.free();
  final Service auth = confined(deployment.newAuthService()).build();
  final Service gateway =
      confined(deployment.newGateway().port(port).authServices(List.of(auth))).build();

  @BeforeAll
  void start() {
    List.of(auth, gateway).forEach(Service::launch);
    List.of(auth, gateway).forEach(Service::awaitReady);
  }

  @AfterAll
  void stop() {
    List.of(gateway, auth).forEach(Service::stop);
  }

  @Test
  void platformRightsCountOnlyOnThatHost() {
    Admin token = Admin.withToken(gateway.url(), deployment.adminToken());
    assertThat(token.get("/tenants")).isProblem(403, "forbidden");
    assertThat(token.request("GET", "/tenants").header("X-Forwarded-Host", HOST).send())
        .hasStatus(200);

    assertThat(new Client(gateway.url()).signIn(root)).isProblem(403, "forbidden");
    assertThat(root.signIn().via(gateway).admin().get("/tenants")).isUnauthenticated();
    assertThat(acme.addUser("boss", "admin").signIn().via(gateway).admin().get(acme.path()))
        .hasStatus(200);
  }

  @Test
  void anImpersonationCrossesToTheSharedDomainOnceAndLeadsBack() {
    User alice = acme.addUser("alice");
    Client onAdminHost = root.signIn().via(gateway);
    Response started =
        onAdminHost
            .withCsrf("POST", "/auth/api/impersonation")
            .header("X-Forwarded-Host", HOST)
            .json(
                Json.object(
                    "tenant", acme.id(), "username", alice.username(), "reason", "Ticket 7"))
            .send();
    assertThat(started).hasStatus(200).setsNoCookie();
    String link = started.header("Location").replace("http://localhost:" + port, "");

    Client onSharedDomain = new Client(gateway.url());
    assertThat(onSharedDomain.navigate(link)).redirectsTo("/");
    assertThat(onSharedDomain.get("/")).cameFrom(acme.app());
    assertThat(acme.app().last().header("X-Identity-Impersonator"))
        .isEqualTo("platform%23" + root.username());
    assertThat(onSharedDomain.cookies().header())
        .doesNotContain(onAdminHost.cookies().get(CookieJar.SESSION));
    assertThat(new Client(gateway.url()).navigate(link)).hasStatus(404).setsNoCookie();

    assertThat(onSharedDomain.withCsrf("POST", "/auth/impersonation/stop").send())
        .redirectsTo("http://" + HOST + ":" + port + "/auth/admin");
    assertThat(onSharedDomain.get("/")).isUnauthenticated();
  }

  ServiceBuilder confined(ServiceBuilder service) {
    return service
        .set("tenantgate.admin-host", HOST)
        .set("tenantgate.public-url", "http://localhost:" + port);
  }
}
