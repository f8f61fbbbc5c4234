package io.tenantgate.system.signin;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.system.harness.Browser;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** The sign-in page in Chromium. Screenshots of its states are left in {@code target/run}. */
class SignInPageIT {
  final Deployment deployment = Deployment.shared();
  final Tenant acme = deployment.newTenant();
  final User alice = acme.addUser("alice");
  @AutoClose final Browser browser = new Browser("sign-in-page");

  @Test
  void aUserGetsPastFailuresACaptchaAndAnExpiredPassword() {
    String target = deployment.publicUrl() + "/reports?a=1";
    alice.change("{passwordExpired: true}");
    browser.open(target);
    browser.signIn(acme.id(), "alice", "wrong");
    assertThat(browser.text("[role=alert]")).contains("not right");
    assertThat(browser.find("#username").getDomProperty("value")).isEqualTo("alice");
    browser.screenshot("error");

    browser.signIn(acme.id(), "alice", "wrong");
    browser.signIn(acme.id(), "alice", "wrong");
    assertThat(browser.find("img.captcha").getDomProperty("naturalWidth")).isEqualTo("200");
    browser.screenshot("captcha");

    browser.follow("a[lang=zh-CN]");
    assertThat(browser.text("h1")).isEqualTo("登录");
    browser.screenshot("chinese");
    browser.follow("a[lang=en]");

    browser.type(
        "captcha",
        CaptchaIT.answerTo(
            requireNonNull(browser.find("[name=captchaId]").getDomProperty("value"))));
    browser.signIn(acme.id(), "alice", alice.password());
    assertThat(browser.text("h1")).isEqualTo("Choose a new password");
    browser.screenshot("renew");

    showAsOnAPhoneAtNight();
    browser.type("newPassword", alice.password());
    browser.signIn(acme.id(), "alice", alice.password());
    assertThat(browser.text("[role=alert]")).contains("differ from the current one");
    assertThat(browser.driver().executeScript("return document.documentElement.scrollWidth"))
        .isEqualTo(360L);
    browser.screenshot("phone-dark");

    browser.type("newPassword", "a new and rather long password");
    browser.signIn(acme.id(), "alice", alice.password());
    assertThat(browser.url()).isEqualTo(target);
  }

  private void showAsOnAPhoneAtNight() {
    browser
        .driver()
        .executeCdpCommand(
            "Emulation.setDeviceMetricsOverride",
            Map.of("width", 360, "height", 740, "deviceScaleFactor", 1, "mobile", true));
    browser
        .driver()
        .executeCdpCommand(
            "Emulation.setEmulatedMedia",
            Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", "dark"))));
  }
}
