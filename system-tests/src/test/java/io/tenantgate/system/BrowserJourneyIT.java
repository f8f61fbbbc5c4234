package io.tenantgate.system;

import static io.tenantgate.system.harness.CookieJar.TENANT;
import static io.tenantgate.system.harness.Timing.letPass;
import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.deploy.demo.DemoApp;
import io.tenantgate.deploy.process.Ports;
import io.tenantgate.system.harness.Browser;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Json;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Cookie;

/** A person's way through the product, in Chromium, with the demo application behind it. */
class BrowserJourneyIT {
  static final String DEEP_LINK = "/reports?a=1&b=x%26y";

  @AutoClose final Browser browser = new Browser("browser-journey");
  final Deployment deployment = Deployment.shared();
  final String site = deployment.publicUrl().toString();
  final Tenant acme = deployment.newTenant();
  final User alice = acme.addUser("alice");
  @AutoClose final DemoApp firstCell = new DemoApp("first-cell", Ports.free());
  @AutoClose final DemoApp secondCell = new DemoApp("second-cell", Ports.free());

  @Test
  void twoNamesakesSignInTurnByTurnAndLandInTheirOwnPools() {
    Tenant globex = deployment.newTenant();
    User namesake = globex.addUser("alice");
    route(acme, firstCell);
    route(globex, secondCell);

    browser.open(site + DEEP_LINK);
    browser.screenshot("sign-in");
    browser.signIn(acme.id(), "alice", namesake.password());
    assertThat(browser.text("[role=alert]")).isNotBlank();
    signIn(alice);
    assertThat(browser.url()).isEqualTo(site + DEEP_LINK);
    assertThat(browser.text("#pool")).isEqualTo("first-cell");
    assertThat(browser.driver().executeScript("return document.cookie").toString())
        .doesNotContain("tg_", TENANT);
    browser.screenshot("application");

    browser.follow("form[action='/auth/logout'] button");
    assertThat(acme.sessions()).isEmpty();
    assertThat(browser.find("input[name=tenant]").getDomProperty("value")).isEqualTo(acme.id());
    signIn(namesake);
    assertThat(browser.text("#pool")).isEqualTo("second-cell");

    acme.moveTo(deployment.newPool(acme.app()));
    browser.driver().manage().deleteCookieNamed(TENANT);
    browser.driver().manage().addCookie(new Cookie(TENANT, acme.id()));
    browser.open(site + "/");
    assertThat(status()).isEqualTo(403);
    assertThat(acme.app().received()).isEmpty();
    browser.screenshot("tenant-mismatch");
  }

  @Test
  void aRememberedUserReturnsFollowsAMoveAndIsRevoked() {
    route(acme, firstCell);
    browser.open(site + "/");
    browser.find("input[name='remember-me']").click();
    signIn(alice);

    browser.closeAndReopen();
    browser.open(site + DEEP_LINK);
    assertThat(browser.text("#method")).isEqualTo("remember-me");
    assertThat(browser.text("#path")).isEqualTo(DEEP_LINK);

    route(acme, secondCell);
    letPass(Duration.ofSeconds(1));
    browser.open(site + "/");
    assertThat(browser.text("#pool")).isEqualTo("second-cell");

    browser.follow("form[action='/auth/logout'] button");
    assertThat(acme.rememberedDevices()).isZero();
    browser.find("input[name='remember-me']").click();
    signIn(alice);
    assertThat(browser.text("#username")).isEqualTo("alice");

    for (String id : Json.each("id", acme.sessions())) {
      deployment.admin().delete(acme.path() + "/sessions/" + id).expect(204);
    }
    browser.open(site + "/");
    assertThat(browser.url()).startsWith(site + "/auth/login");
  }

  private void signIn(User user) {
    browser.signIn(user.tenant(), user.username(), user.password());
  }

  private void route(Tenant tenant, DemoApp app) {
    String pool = deployment.uniqueName("pool");
    deployment.admin().put("/pools/" + pool, Map.of("servers", List.of(app.address()))).expect(201);
    tenant.moveTo(pool);
  }

  private long status() {
    return (Long)
        browser
            .driver()
            .executeScript("return performance.getEntriesByType('navigation')[0].responseStatus");
  }
}
