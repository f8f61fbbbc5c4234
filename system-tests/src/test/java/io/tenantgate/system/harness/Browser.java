package io.tenantgate.system.harness;

import static org.awaitility.Awaitility.await;

import io.tenantgate.deploy.process.Programs;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.WindowType;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/** Headless Chromium with a profile of its own. It can resolve no name but those it is given. */
public final class Browser implements AutoCloseable {
  // Selenium warns at each start that it has no DevTools bindings, which nothing here uses. The
  // field keeps the logger, and so its level, from being collected.
  private static final Logger SELENIUM = Logger.getLogger("org.openqa.selenium");

  private final File chromedriver = Prerequisites.program("chromedriver").toFile();
  private final ChromeOptions options = new ChromeOptions();
  private final Path folder;
  private ChromeDriver driver;

  /**
   * Starts the browser.
   *
   * @param name the folder under {@code target/run} for its profile and screenshots
   * @param loopbackHosts names that lead to this machine, such as {@code *.acme.example}
   */
  public Browser(String name, String... loopbackHosts) {
    this(name, List.of(), loopbackHosts);
  }

  /** Starts the browser with further command-line switches. */
  public Browser(String name, List<String> switches, String... loopbackHosts) {
    options.addArguments(switches);
    SELENIUM.setLevel(Level.SEVERE);
    folder = Workspace.freshFolder(name);
    options.setBinary(
        Prerequisites.program("chromium", "chromium-browser", "google-chrome").toFile());
    options.setImplicitWaitTimeout(Duration.ofSeconds(20));
    options.addArguments(
        List.of(
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--disable-dev-shm-usage",
            "--no-first-run",
            "--no-proxy-server",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            // The address bar's pop-ups load even when headless, and are half the cost of a start.
            "--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup",
            "--window-size=1100,800",
            "--user-data-dir=" + folder.resolve("profile"),
            "--host-resolver-rules=" + resolverRules(loopbackHosts)));
    if (Programs.runningAsRoot()) {
      options.addArguments("--no-sandbox");
    }
    driver = launch();
  }

  public ChromeDriver driver() {
    return driver;
  }

  public void open(String url) {
    driver.get(url);
  }

  public String url() {
    return driver.getCurrentUrl();
  }

  /** Waits for the element to appear. */
  public WebElement find(String cssSelector) {
    return driver.findElement(By.cssSelector(cssSelector));
  }

  public String text(String cssSelector) {
    return find(cssSelector).getText();
  }

  public void type(String field, String text) {
    WebElement input = find("input[name='" + field + "']");
    input.clear();
    input.sendKeys(text);
  }

  /** Clicks, and waits until another page has taken this one's place. */
  public void follow(String cssSelector) {
    driver.executeScript("window.leaving = true");
    find(cssSelector).click();
    await()
        .pollInSameThread()
        .atMost(Request.TIMEOUT)
        .ignoreExceptionsInstanceOf(WebDriverException.class)
        .until(
            () ->
                (Boolean)
                    driver.executeScript(
                        "return !window.leaving && document.readyState === 'complete'"));
  }

  /** Fills in and sends the sign-in page that is showing. */
  public void signIn(String tenant, String username, String password) {
    type("tenant", tenant);
    type("username", username);
    type("password", password);
    follow("button[type=submit]");
  }

  /** Quits and starts again on the same profile, which keeps only the persistent cookies. */
  public void closeAndReopen() {
    driver.quit();
    driver = launch();
  }

  /** Leaves one new tab and no cookies, which is much quicker than another browser. */
  public void reset() {
    Set<String> old = driver.getWindowHandles();
    String fresh = driver.switchTo().newWindow(WindowType.TAB).getWindowHandle();
    old.forEach(tab -> driver.switchTo().window(tab).close());
    driver.switchTo().window(fresh);
    driver.executeCdpCommand("Network.clearBrowserCookies", Map.of());
  }

  public void screenshot(String name) {
    try {
      Files.write(folder.resolve(name + ".png"), driver.getScreenshotAs(OutputType.BYTES));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    driver.quit();
  }

  private ChromeDriver launch() {
    var service = new ChromeDriverService.Builder().usingDriverExecutable(chromedriver).build();
    return new ChromeDriver(service, options);
  }

  private static String resolverRules(String... loopbackHosts) {
    return Stream.concat(Stream.of("localhost", "127.0.0.1"), Stream.of(loopbackHosts))
        .map(host -> "MAP " + host + " 127.0.0.1")
        .collect(Collectors.joining(", ", "", ", MAP * ~NOTFOUND"));
  }
}
