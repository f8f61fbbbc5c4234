package io.tenantgate.system.cli;

import static io.tenantgate.system.harness.Timing.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.system.harness.Admin;
import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.EchoApp;
import io.tenantgate.system.harness.Json;
import io.tenantgate.system.harness.Prerequisites;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import io.tenantgate.system.harness.Workspace;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;

/** An operator's day at the command line. */
class CommandsIT {
  final Deployment deployment = Deployment.shared();
  final Admin admin = deployment.admin();
  final Cli cli = Cli.at(deployment);

  @TempDir Path folder;

  @Test
  void aTenantIsSetUpUsedAndDeleted() {
    String id = deployment.uniqueName("cli");
    try (var app = new EchoApp()) {
      cli.ok("pools", "create", id, "--server", app.url());
      cli.ok("tenants", "create", id, "--name", "株式会社 Ünï", "--pool", id);
      String password =
          cli.ok(
                  "--json",
                  "users",
                  "create",
                  id,
                  "@Zoë",
                  "--roles",
                  "admin,billing",
                  "--generate-password")
              .json()
              .path("password")
              .asString();
      assertThat(new User(deployment, id, "", "@zoë", password).signIn().get("/")).cameFrom(app);
    }
    cli.ok("tenants", "update", id, "sessions.maxPerUser=2", "sessions.idleTimeout=5m");
    assertThat(admin.get("/tenants/" + id))
        .hasJson("/sessions/maxPerUser", "2")
        .hasText("/sessions/idleTimeout", "5m");
    assertThat(cli.run("tenants", "create", id).expect(6).err()).contains("already exists");
    assertThat(cli.ok("tenants", "list", "--search", id).out())
        .matches(
            "ID +NAME +STATUS +SESSIONS +POOLS\n" + id + " +株式会社 Ünï +active +1 +" + id + "\n");

    assertThat(cli.atTerminal("n\n", "tenants", "delete", id).expect(8).out())
        .contains("with its 1 user and its audit log, and ends 1 session. Go ahead?");
    assertThat(admin.get("/tenants/" + id)).hasStatus(200);
    cli.atTerminal("y\n", "tenants", "delete", id).expect(0);
    assertThat(cli.run("tenants", "get", id).expect(5).err())
        .isEqualTo("There is no tenant " + id + ".\n");
  }

  @Test
  void trafficIsMovedLimitedPausedAndRolledBack() {
    Tenant tenant = deployment.newTenant();
    Client alice = tenant.addUser("alice").signIn();
    try (var next = new EchoApp()) {
      String pool = deployment.newPool(next);

      assertThat(cli.ok("route", "canary", tenant.id(), pool, "10").out())
          .contains(" 90%, " + pool + " 10%");
      cli.ok("route", "move", tenant.id(), pool);
      eventually(() -> assertThat(alice.get("/")).cameFrom(next));
      assertThat(cli.ok("route", "explain", tenant.id(), "/a b", "--user", "alice").out())
          .startsWith("Allowed, and sent to pool " + pool);

      assertThat(cli.ok("route", "throttle", tenant.id(), "--per-second", 500).out())
          .contains("500/s, burst 500");
      JsonNode history = cli.ok("route", "history", tenant.id(), "--json").json();
      assertThat(history.size()).isEqualTo(4);
      cli.ok("route", "rollback", tenant.id(), "--to", history.at("/3/revision"));
      eventually(() -> assertThat(alice.get("/")).cameFrom(tenant.app()));

      cli.ok("route", "pause", tenant.id(), "--yes");
      eventually(() -> assertThat(alice.get("/")).isProblem(503, "maintenance"));
      tenant.change("{status: 'suspended'}");
      assertThat(cli.run("route", "resume", tenant.id()).expect(6).err()).contains("is suspended");
    }
  }

  @Test
  void sessionsEndOnlyOnceConfirmed() {
    Tenant tenant = deployment.newTenant();
    User al = tenant.addUser("al");
    List<Client> devices = List.of(al.signIn(), al.signIn());
    Client other = tenant.addUser("alice").signIn();

    assertThat(cli.ok("sessions", "list", tenant.id(), "--user", "al").out())
        .hasLineCount(3)
        .doesNotContain("alice");
    assertThat(cli.run("sessions", "revoke", tenant.id(), "--all").expect(8).err())
        .contains("ends 3 sessions");
    cli.run("sessions", "revoke", tenant.id(), "--user", "", "--yes").expect(2);
    assertThat(tenant.sessions()).hasSize(3);

    cli.ok("sessions", "revoke", tenant.id(), "--user", "AL", "--yes");
    devices.forEach(device -> assertThat(device.me()).isUnauthenticated());
    assertThat(other.me()).hasStatus(200);
  }

  @Test
  void aPasswordIsResetFromStandardInputAndNeverFromAnArgument() {
    Tenant tenant = deployment.newTenant();
    User neighbour = tenant.addUser("a-bob");
    User bob = tenant.addUser("bob");
    String password = " mit Ümlaut and spaces ";

    assertThat(
            cli.run("users", "reset-password", tenant.id(), "bob", "--password", password)
                .expect(2)
                .err())
        .doesNotContain("and spaces");
    cli.pipe(
            password + "\r\n",
            "users",
            "reset-password",
            tenant.id(),
            "bob",
            "--password-file",
            "-",
            "--yes")
        .expect(0);

    assertThat(bob.typingPassword(password).trySignIn()).hasStatus(200);
    assertThat(neighbour.trySignIn()).hasStatus(200);
  }

  @Test
  void usersAreImportedAndExported() throws IOException {
    Tenant tenant = deployment.newTenant();
    User alice = tenant.addUser("alice");
    Path file = folder.resolve("users.csv");
    String rows = "username;roles;status\r\nalice;admin;active\r\nzoë;;active\r\n";

    assertThat(
            cli.pipe(rows + "bob;;asleep\r\n", "users", "import", tenant.id(), "-", "--dry-run")
                .expect(3)
                .err())
        .contains("line 4: status: ");
    Files.writeString(file, rows, Charset.forName("windows-1252"));
    assertThat(
            cli.run("users", "import", tenant.id(), file, "--encoding", "windows-1252")
                .expect(8)
                .err())
        .contains("changes 1 existing user");
    assertThat(admin.get(alice.path())).hasJson("/roles", "[]");
    assertThat(
            cli.ok("users", "import", tenant.id(), file, "--encoding", "windows-1252", "--yes")
                .out())
        .isEqualTo("1 created, 1 updated, 0 unchanged.\n");

    cli.ok("users", "export", tenant.id(), "-o", file);
    assertThat(Files.readString(file)).contains("alice", "admin", "zoë");
    assertThat(Files.getPosixFilePermissions(file))
        .allMatch(each -> each.name().startsWith("OWNER"));
  }

  @Test
  void anApiKeyInAFileReachesOnlyWhatItsRolesAllow() throws IOException {
    Tenant tenant = deployment.newTenant();
    String key =
        admin.post(tenant.path() + "/api-keys", "{name: 'ci', roles: ['admin']}").text("/key");
    Path file = Files.writeString(folder.resolve("token"), key + "\n");

    assertThat(cli.ok("export", "--token-file", file).out())
        .startsWith("tenants:\n  " + tenant.id())
        .doesNotContain("platform");
    assertThat(
            cli.run("pools", "list", "--token-file", file, "--json")
                .expect(4)
                .json()
                .path("code")
                .asString())
        .isEqualTo("forbidden");
  }

  @Test
  void aServerThatIsDownOrHostileEndsInOnePlainLine() {
    String url;
    try (var server = new EchoApp()) {
      url = server.url();
      String problem = Json.of(Json.object("detail", "gone\033]0;title\007\nforged")).toString();
      server.on(
          "/auth/api/admin/pools",
          (request, response) -> response.status(409).sendString(Mono.just(problem)));

      assertThat(new Cli(Workspace.HOME, url, "token").run("pools", "list").expect(6).err())
          .isEqualTo("gone\\u001b]0;title\\u0007\\u000aforged\n");
    }
    assertThat(cli.run("pools", "list", "--url", url).expect(7).err())
        .startsWith("Nothing answers at " + url)
        .hasLineCount(1);
  }

  @Test
  void bashCompletesCommands() throws IOException {
    Path script = Files.writeString(folder.resolve("completion"), cli.ok("completion").out());
    String typing =
        """
        source "$0"; COMP_WORDS=(tenantgate route ca); COMP_CWORD=2; COMP_LINE='tenantgate route ca'
        _complete_tenantgate; echo "${COMPREPLY[@]}"
        """;
    Process bash =
        new ProcessBuilder(
                Prerequisites.program("bash").toString(), "-c", typing, script.toString())
            .start();
    assertThat(new String(bash.getInputStream().readAllBytes(), UTF_8)).isEqualTo("canary\n");
  }
}
