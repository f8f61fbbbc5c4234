package io.tenantgate.system.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import io.tenantgate.system.harness.Workspace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Takes the README's screenshots. {@code -Dscreenshots} copies them to {@code docs/images}. */
class ScreenshotsIT {
  static final List<String> BROWSERS =
      List.of(
          "Mozilla/5.0 (Windows NT 10.0; Win64; x64; rv:133.0) Gecko/20100101 Firefox/133.0",
          "Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7) AppleWebKit/605.1.15 (KHTML, like Gecko) Version/18.1 Safari/605.1.15",
          "Mozilla/5.0 (Linux; Android 15) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/131.0.0.0 Mobile Safari/537.36");

  final Deployment deployment = Deployment.shared();
  @AutoClose final Console console = new Console(deployment, "screenshots");

  @Test
  void theReadmeShowsTheConsoleAsItIs() throws IOException {
    Tenant acme = deployment.newTenant("acme");
    for (String pool : List.of("cell-1", "cell-2")) {
      deployment
          .admin()
          .put("/pools/" + pool, Map.of("servers", List.of(acme.app().url())))
          .expect(201);
    }
    acme.change(
        "{name: 'Acme', routing: {targets: [{pool: 'cell-1', weight: 90}, {pool: 'cell-2', weight: 10}], rules: [{path: '/assets/**', public: true}]}}");
    List<User> users = List.of(acme.addUser("alice"), acme.addUser("bob"));
    for (int i = 0; i < 4; i++) {
      deployment
          .newClient()
          .from("192.0.2." + (10 + i))
          .withCsrf("POST", "/auth/login")
          .header("User-Agent", BROWSERS.get(i % 3))
          .json(users.get(i / 2).credentials())
          .send()
          .expect(200);
    }

    console
        .look(1000, "light")
        .signIn(
            deployment.platform().addUser("operator", "admin"),
            "/auth/admin/tenants/acme/sessions");
    assertThat(console.check("sessions").text("tbody")).contains("alice Firefox on Windows", "bob");
    assertThat(console.press("Routing").check("routing").text()).contains("/assets/**");

    for (String image : List.of("sessions.png", "routing.png")) {
      assertThat(Workspace.HOME.resolve("README.md"))
          .content(UTF_8)
          .contains("docs/images/" + image);
      if (Boolean.getBoolean("screenshots")) {
        Files.copy(
            Workspace.RUN.resolve("screenshots").resolve(image),
            Workspace.HOME.resolve("docs/images").resolve(image),
            StandardCopyOption.REPLACE_EXISTING);
      }
    }
  }
}
