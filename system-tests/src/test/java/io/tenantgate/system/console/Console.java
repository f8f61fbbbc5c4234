package io.tenantgate.system.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.tenantgate.system.harness.Browser;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.User;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;

/** A person at our pages, who also checks each one for accessibility. */
final class Console implements AutoCloseable {
  private final Deployment deployment;
  private final Browser browser;
  private final String axe;

  Console(Deployment deployment, String name) {
    this.deployment = deployment;
    this.browser = new Browser(name);
    try (InputStream script = Console.class.getResourceAsStream("/axe.min.js")) {
      axe = new String(script.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  Browser browser() {
    return browser;
  }

  Console signIn(User user, String next) {
    browser.driver().executeCdpCommand("Network.clearBrowserCookies", Map.of());
    open(next);
    browser.signIn(user.tenant(), user.username(), user.password());
    return this;
  }

  Console open(String path) {
    browser.open(deployment.publicUrl() + path);
    return this;
  }

  /** Names and values in turn. */
  Console fill(String... fields) {
    for (int i = 0; i < fields.length; i += 2) {
      WebElement field = browser.find("[name='" + fields[i] + "']:not([type=hidden])");
      if (field.getTagName().equals("select")) {
        field.findElement(By.cssSelector("option[value='" + fields[i + 1] + "']")).click();
      } else {
        field.clear();
        field.sendKeys(fields[i + 1]);
      }
    }
    return this;
  }

  /** Presses Enter on the link or button in the page's content that has these words. */
  Console press(String words) {
    return leaveBy(
        browser
            .driver()
            .findElement(
                By.xpath("//main//*[self::a or self::button][normalize-space()='" + words + "']")));
  }

  Console submit(String cssSelector) {
    return leaveBy(browser.find(cssSelector));
  }

  String text() {
    return browser.text("body");
  }

  String text(String cssSelector) {
    return browser.text(cssSelector);
  }

  Console look(int width, String scheme) {
    browser
        .driver()
        .executeCdpCommand(
            "Emulation.setDeviceMetricsOverride",
            Map.of("width", width, "height", 820, "deviceScaleFactor", 1, "mobile", false));
    browser
        .driver()
        .executeCdpCommand(
            "Emulation.setEmulatedMedia",
            Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", scheme))));
    return this;
  }

  /**
   * No serious violation, no missing message, nothing inline or from outside, no sideways
   * scrolling.
   */
  Console check(String screenshot) {
    browser.screenshot(screenshot);
    Object violations =
        browser
            .driver()
            .executeAsyncScript(
                axe
                    + """
            ;const done = arguments[0];
            axe.run({resultTypes: ['violations']}).then(result => done(result.violations
              .filter(found => ['serious', 'critical'].includes(found.impact))
              .map(found => found.id + ': ' + found.nodes.map(node => node.html).join(' '))));
            """);
    assertThat((List<?>) violations).as(screenshot).isEmpty();
    Object faults =
        browser
            .driver()
            .executeScript(
                """
        return [
          ...[...document.querySelectorAll('script:not([src]), style, [onclick], [style]:not([style=""])')].map(found => found.outerHTML),
          ...performance.getEntriesByType('resource').map(entry => entry.name).filter(name => !name.startsWith(location.origin)),
          ...(document.documentElement.outerHTML.match(/\\?\\?[\\w.-]+\\?\\?/g) ?? []),
          ...(document.documentElement.scrollWidth > innerWidth ? ['scrolls sideways'] : []),
          ...(document.compatMode === 'CSS1Compat' ? [] : ['has no doctype']),
          ...(document.querySelector('main .fine') ? [document.body.innerText] : [])];
        """);
    assertThat((List<?>) faults).as(screenshot).isEmpty();
    return this;
  }

  @Override
  public void close() {
    browser.close();
  }

  private Console leaveBy(WebElement control) {
    browser.driver().executeScript("window.leaving = true");
    control.sendKeys(Keys.ENTER);
    await()
        .pollInSameThread()
        .pollInterval(Duration.ofMillis(30))
        .atMost(Duration.ofSeconds(60))
        .ignoreExceptionsInstanceOf(WebDriverException.class)
        .until(
            () ->
                (Boolean)
                    browser
                        .driver()
                        .executeScript(
                            "return !window.leaving && document.readyState === 'complete'"));
    return this;
  }
}
