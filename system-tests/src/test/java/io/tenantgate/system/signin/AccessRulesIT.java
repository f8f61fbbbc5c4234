package io.tenantgate.system.signin;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.system.harness.Admin;
import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.CookieJar;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Response;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A tenant's rules, as the gateway enforces them. */
class AccessRulesIT {
  final Deployment deployment = Deployment.shared();
  final Tenant acme = deployment.newTenant();
  final User alice = acme.addUser("alice");

  @BeforeEach
  void rules() {
    acme.change(
        """
    {permissions: {clerk: ['invoices.read'], auditor: ['ledger.read']},
     routing: {rules: [
       {path: '/assets/**', public: true},
       {path: '/admin/**', roles: ['admin', 'owner']},
       {path: '/export', methods: ['GET'], roles: ['admin']},
       {path: '/orders/*', methods: ['DELETE'], roles: ['admin']},
       {path: '/books/**', permissions: ['invoices.read', 'ledger.read']},
       {path: '/office/**', networks: ['198.19.7.0/24', '2001:db8::/32']},
       {path: '/payout', fresh: true}]}}
    """);
  }

  @Test
  void aPublicPathServesAVisitorAndNoSpellingWidensIt() {
    Client visitor = deployment.newClient();
    visitor.cookies().set(CookieJar.TENANT, acme.id());

    for (String path :
        List.of(
            "/assets/../admin",
            "/assets/%2e%2e/admin",
            "/assets/..;/admin",
            "/assets/%252e%252e/admin",
            "/assets/..%2fadmin",
            "/assets/..%5cadmin")) {
      assertThat(visitor.request("GET", path).sendRaw()).isProblem(400, "bad_path");
    }
    for (String path : List.of("/assetsx", "/ASSETS/a", "/assets%2fa", "/admin;/assets/a")) {
      assertThat(visitor.request("GET", path).sendRaw()).isUnauthenticated();
    }
    assertThat(acme.app().received()).isEmpty();

    assertThat(visitor.get("/assets/app.js")).cameFrom(acme.app());
    assertThat(acme.app().last().header("X-Identity-Method")).isEqualTo("anonymous");
  }

  @Test
  void noSpellingOfAGuardedPathEscapesItsRule() {
    Client device = alice.signIn();

    for (String path :
        List.of(
            "/admin",
            "/admin/",
            "/admin/users",
            "/ADMIN/users",
            "//admin/users",
            "/%61dmin/users",
            "/%2561dmin/users",
            "/admin;x=1/users",
            "/;/admin/users",
            "/admin%2fusers",
            "/admin%5cusers",
            "/admin./users",
            "/admin%20/users",
            "/admin.json",
            "/export/",
            "/export.csv",
            "/export;a")) {
      assertThat(device.request("GET", path).sendRaw()).isProblem(403, "forbidden");
    }
    assertThat(acme.app().received()).isEmpty();
    assertThat(device.get("/administration")).cameFrom(acme.app());
    assertThat(acme.addUser("olga", "owner").signIn().get("/admin/users")).cameFrom(acme.app());
  }

  @Test
  void aRuleForAMethodAlsoHoldsForItsDisguises() {
    Client device = alice.signIn();

    assertThat(device.request("POST", "/orders/1").send()).cameFrom(acme.app());
    assertThat(device.request("DELETE", "/orders/1").send()).isProblem(403, "forbidden");
    assertThat(device.request("delete", "/orders/1").sendRaw()).isProblem(403, "forbidden");
    for (String header :
        List.of(
            "X-HTTP-Method-Override",
            "X_HTTP_Method_Override",
            "x-http-method",
            "X.Method.Override")) {
      assertThat(device.request("POST", "/orders/1").header(header, "delete").sendRaw())
          .isProblem(403, "forbidden");
    }
    assertThat(device.request("HEAD", "/export").send()).hasStatus(403);
  }

  @Test
  void permissionsComeFromRolesAndAllAreNeeded() {
    Client clerk = acme.addUser("carl", "clerk").signIn();
    assertThat(clerk.get("/books/2026")).isProblem(403, "forbidden");
    assertThat(acme.addUser("bea", "clerk", "auditor").signIn().get("/books/2026"))
        .cameFrom(acme.app());

    acme.change("{permissions: {clerk: ['invoices.read', 'ledger.read']}}");

    assertThat(clerk.get("/books/2026")).cameFrom(acme.app());
  }

  @Test
  void aNetworkRuleLooksAtTheRealClientAddress() {
    Client device = alice.signIn();

    assertThat(device.get("/office/")).isProblem(403, "forbidden");
    assertThat(device.from("198.19.7.9, 198.19.8.1").get("/office/")).isProblem(403, "forbidden");
    assertThat(device.from("198.19.7.9").get("/office/")).cameFrom(acme.app());
    assertThat(device.from("2001:db8::1").get("/office/")).cameFrom(acme.app());
  }

  @Test
  void aFreshPathSendsARememberedUserToThePasswordAndBack() {
    Client device = alice.signInRemembered().closeBrowser();
    assertThat(device.get("/")).cameFrom(acme.app());
    assertThat(device.get("/payout")).isProblem(401, "reauthentication_required");

    Response redirect = device.navigate("/payout?sum=5");
    Response page = device.navigate(requireNonNull(redirect.header("Location"))).expect(200);
    assertThat(page.body()).contains("Sign in again to continue", "value=\"alice\"");
    assertThat(device.signInByForm(alice, redirect.redirectParameter("next").orElseThrow()))
        .redirectsTo("/payout?sum=5");

    assertThat(device.get("/payout?sum=5")).cameFrom(acme.app());
    assertThat(acme.sessions()).hasSize(1);
  }

  @Test
  void theAuthServiceGuardsItsOwnOperations() {
    Admin plainUser = alice.signIn().admin();

    assertThat(plainUser.get(acme.path() + "/users")).isProblem(403, "forbidden");
    assertThat(plainUser.patch(alice.path(), "{roles: ['admin']}")).isProblem(403, "forbidden");
  }
}
