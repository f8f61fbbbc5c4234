package io.tenantgate.system.signin;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.EchoApp;
import io.tenantgate.system.harness.Exclusive;
import io.tenantgate.system.harness.Request;
import io.tenantgate.system.harness.Response;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.ResourceLock;

/** A proxy in front that has already identified the user. */
@ResourceLock(Exclusive.SITES)
class PreAuthenticatedIT {
  final Deployment deployment = Deployment.shared();
  final Tenant acme = deployment.newTenant();
  final User alice = acme.addUser("alice");
  final Client proxy = Site.forOtherSites().newClient();

  @Test
  void theProxysWordCountsOnceTheTenantAcceptsIt() {
    assertThat(as(proxy, "alice", Site.PROXY_SECRET).send()).isProblem(401, "bad_credentials");
    acme.change("{signIn: {preAuthenticated: true}}");

    assertThat(as(proxy, "alice", Site.PROXY_SECRET).send()).cameFrom(acme.app());
    EchoApp.Received request = acme.app().last();
    assertThat(request.header("X-Identity-User-Id")).isEqualTo(alice.id());
    assertThat(request.header("X-Identity-Method")).isEqualTo("pre-authenticated");
    assertThat(request.header("X-Authenticated-User")).isNull();
    assertThat(request.header("X-Tenantgate-Proxy-Secret")).isNull();

    alice.change("{status: 'locked'}");
    assertThat(as(proxy, "alice", Site.PROXY_SECRET).send()).isProblem(401, "account_locked");
  }

  @Test
  void itNeedsBothTheSecretAndAConfiguredPeer() {
    acme.change("{signIn: {preAuthenticated: true}}");

    assertThat(as(proxy, "alice", "wrong").send()).isUnauthenticated();
    assertThat(as(deployment.newClient(), "alice", Site.PROXY_SECRET).send()).isUnauthenticated();
    // This client's forwarded address is a configured proxy's; its connection's is not.
    assertThat(as(Site.withParentDomain().newClient(), "alice", Site.PROXY_SECRET).send())
        .isUnauthenticated();
  }

  @Test
  void aNameThatIsRefusedDoesNotSendASignedInBrowserInCircles() {
    acme.change("{signIn: {preAuthenticated: true}}");
    proxy.signIn(alice).expect(200);

    Response redirect = as(proxy, "nobody", Site.PROXY_SECRET).header("Accept", "text/html").send();

    assertThat(proxy.navigate(requireNonNull(redirect.header("Location")))).hasStatus(200);
  }

  private Request as(Client client, String username, String secret) {
    return client
        .request("GET", "/")
        .header("X-Authenticated-User", acme.id() + "#" + username)
        .header("X-Tenantgate-Proxy-Secret", secret);
  }
}
