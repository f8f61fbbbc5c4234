package io.tenantgate.system.signin;

import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Json;
import io.tenantgate.system.harness.Response;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import io.tenantgate.system.harness.Workspace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** docs/reference/asvs.md, and the requirements in it that no other test covers. */
class AsvsIT {
  final Deployment deployment = Deployment.shared();
  final Tenant acme = deployment.newTenant();

  @Test
  void everyTestThatTheManualNamesExists() throws IOException {
    Map<String, String> sources = new HashMap<>();
    StringBuilder manual = new StringBuilder();
    try (Stream<Path> files =
        Files.find(
            Workspace.HOME,
            12,
            (path, any) ->
                Workspace.HOME
                    .relativize(path)
                    .toString()
                    .matches("[\\w-]+/src/test/.*\\.java|docs/.*\\.md"))) {
      for (Path file : files.toList()) {
        String name = file.getFileName().toString();
        if (name.endsWith(".md")) {
          manual.append(Files.readString(file));
        } else {
          sources.merge(name.replace(".java", ""), Files.readString(file), String::concat);
        }
      }
    }
    assertThat(Pattern.compile("`([A-Z]\\w+(?:IT|Test))(?:\\.(\\w+))?`").matcher(manual).results())
        .hasSizeGreaterThan(80)
        .allSatisfy(
            named ->
                assertThat(
                        sources
                            .getOrDefault(named.group(1), "")
                            .contains(
                                named.group(2) == null ? "class " : "void " + named.group(2) + "("))
                    .as(named.group())
                    .isTrue());
  }

  @Test
  void anUploadedLogoRunsNoScript() {
    deployment
        .admin()
        .request("PUT", acme.path() + "/logo")
        .body("image/svg+xml", "<svg><script>x()</script></svg>")
        .send()
        .expect(204);
    Response logo = deployment.newClient().navigate("/auth/branding/" + acme.id() + "/logo");
    assertThat(logo.header("Content-Security-Policy")).startsWith("sandbox; default-src 'none'");
    assertThat(logo).hasHeader("X-Content-Type-Options", "nosniff");
  }

  @Test
  void pagesKeepNamesAsTextMaskPasswordsAndOfferSignOut() {
    Client boss = acme.addUser("<b>boss", "admin").signIn();
    for (String path :
        List.of(
            "/auth/account",
            "/auth/admin" + acme.path() + "/sessions",
            "/auth/admin" + acme.path() + "/new-user")) {
      assertThat(boss.navigate(path).body())
          .contains("&lt;b&gt;boss", "action=\"/auth/logout\"")
          .doesNotContain("<b>", "<object", "<embed");
    }
    String pages =
        boss.navigate("/auth/account").body()
            + deployment.newClient().navigate("/auth/login").body();
    assertThat(
            Pattern.compile("<input[^>]*name=\"(password|current|new)\"[^>]*>")
                .matcher(pages)
                .results()
                .map(found -> found.group()))
        .hasSize(3)
        .allSatisfy(
            field ->
                assertThat(field)
                    .contains("type=\"password\"")
                    .containsPattern("autocomplete=\"(current|new)-password\""));
    for (String script : List.of("console.js", "passkeys.js")) {
      assertThat(boss.get("/auth/assets/" + script).expect(200).body())
          .doesNotContain("innerHTML", "paste", "postMessage", "onmessage", "\"message\"");
    }
  }

  @Test
  void aPasswordDoesNotExpireByItselfAndNoAccountIsBuiltIn() {
    User old = acme.addUser("alice");
    deployment
        .inspect()
        .sql("UPDATE tenant_user SET created_at = 0 WHERE user_id = ?", old.id())
        .update();
    assertThat(old.trySignIn()).hasStatus(200);
    assertThat(deployment.admin().list(deployment.newTenant().path() + "/users")).isEmpty();
    assertThat(Json.each("username", deployment.admin().list("/tenants/platform/users")))
        .doesNotContain("admin", "root");
  }
}
