package io.tenantgate.system.signin;

import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.system.harness.Certificates;
import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Exclusive;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.ResourceLock;

/** Signing in with a certificate from the tenant's own authority. */
@ResourceLock(Exclusive.SITES)
class ClientCertificateIT {
  final Deployment deployment = Deployment.shared();
  final Tenant acme = deployment.newTenant();
  final User alice = acme.addUser("alice");
  final Site site = Site.forOtherSites();
  final Certificates authority = new Certificates(acme.id());

  @Test
  void aCertificateWorksWhileItsAuthorityIsListedAndItsUserActive() {
    Client device = site.newClient(authority.client("Alice"));
    assertThat(device.get("/")).isUnauthenticated();

    trust(acme, authority, "cn");
    assertThat(device.get("/")).cameFrom(acme.app()).setsNoCookie();
    assertThat(acme.app().last().header("X-Identity-User-Id")).isEqualTo(alice.id());
    assertThat(acme.app().last().header("X-Identity-Method")).isEqualTo("x509");

    alice.change("{status: 'disabled'}");
    assertThat(device.get("/")).isProblem(401, "account_disabled");
    alice.change("{status: 'active'}");
    device.get("/").expect(200);

    trust(acme, new Certificates(acme.id()), "cn");
    assertThat(device.get("/")).isUnauthenticated();
  }

  @Test
  void otherCertificatesOpenNothing() {
    trust(acme, authority, "cn");

    for (Certificates.Issued certificate :
        List.of(
            new Certificates(acme.id()).client("alice"),
            authority.expiredClient("alice"),
            authority.server("alice"))) {
      assertThat(site.newClient(certificate).get("/")).isUnauthenticated();
    }
    assertThat(site.newClient(authority.client("nobody")).get("/"))
        .isProblem(401, "bad_credentials");
    assertThat(acme.app().received()).isEmpty();
  }

  @Test
  void theNameMayComeFromTheOneEmailAddress() {
    trust(acme, authority, "email");
    User bob = acme.addUser("bob@acme.example");

    site.newClient(authority.client("alice", "bob@acme.example")).get("/").expect(200);
    assertThat(acme.app().last().header("X-Identity-User-Id")).isEqualTo(bob.id());
    assertThat(
            site.newClient(authority.client("alice", "bob@acme.example", "eve@acme.example"))
                .get("/"))
        .isUnauthenticated();
  }

  @Test
  void anAuthorityBelongsToOneTenant() {
    trust(acme, authority, "cn");
    var same = Map.of("signIn", Map.of("x509", Map.of("ca", authority.pem())));

    assertThat(deployment.admin().patch(deployment.newTenant().path(), same))
        .isProblem(409, "conflict");
  }

  @Test
  void aTenantThatListsAnothersIntermediateDoesNotCaptureItsUsers() {
    Certificates intermediate = authority.subordinate("Staff of " + acme.id());
    Client device = site.newClient(intermediate.client("alice"));
    trust(acme, authority, "cn");
    assertThat(device.get("/")).cameFrom(acme.app());

    Tenant globex = deployment.newTenant();
    globex.addUser("alice");
    trust(globex, intermediate, "cn");

    assertThat(device.get("/")).isUnauthenticated();
    for (Tenant named : List.of(acme, globex)) {
      assertThat(device.request("GET", "/").header("X-Expected-Tenant", named.id()).send())
          .cameFrom(named.app());
    }
  }

  private static void trust(Tenant tenant, Certificates issuer, String nameSource) {
    tenant.change(
        Map.of("signIn", Map.of("x509", Map.of("ca", issuer.pem(), "username", nameSource))));
  }
}
