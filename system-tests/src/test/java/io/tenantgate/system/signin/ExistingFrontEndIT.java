package io.tenantgate.system.signin;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.CookieJar;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Exclusive;
import io.tenantgate.system.harness.Json;
import io.tenantgate.system.harness.Response;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.ResourceLock;

/** A sign-in form that was there before Tenantgate. */
@ResourceLock(Exclusive.SITES)
class ExistingFrontEndIT {
  final Deployment deployment = Deployment.shared();
  final Tenant acme = deployment.newTenant();
  final User alice = acme.addUser("alice");
  final Client device = Site.withParentDomain().newClient();

  @Test
  void aVisitorIsSentToTheOutsidePageWithTheWayBackAndACsrfCookie() {
    Response onward =
        device.navigate(requireNonNull(device.navigate("/r?a=1&b=x%26y").header("Location")));

    assertThat(onward.header("Location")).startsWith("https://www.shop.example/sign-in?");
    assertThat(onward.redirectParameter("next")).contains("/r?a=1&b=x%26y");
    assertThat(device.cookies().find(CookieJar.CSRF)).isPresent();
  }

  @Test
  void theFormKeepsItsFieldNamesAndItsAddresses() {
    Response failure = post("wrong", "/reports");
    assertThat(failure.header("Location")).startsWith("https://www.shop.example/sorry?from=gate&");
    assertThat(failure.redirectParameter("error")).contains("bad_credentials");
    assertThat(failure.redirectParameter("next")).contains("/reports");

    assertThat(post(alice.password(), "")).redirectsTo("/home");
    assertThat(post(alice.password(), "/reports")).redirectsTo("/reports");
    assertThat(device.closeBrowser().get("/")).cameFrom(acme.app());
  }

  private Response post(String password, String target) {
    return device
        .request("POST", "/auth/login")
        .form(
            Json.object(
                "company",
                acme.id(),
                "j_username",
                "alice",
                "j_password",
                password,
                "stay",
                "on",
                "target",
                target,
                "_csrf",
                device.csrfToken()))
        .send();
  }
}
