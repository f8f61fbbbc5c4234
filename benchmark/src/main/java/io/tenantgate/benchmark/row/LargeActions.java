package io.tenantgate.benchmark.row;

import static io.tenantgate.benchmark.row.Report.text;

import io.tenantgate.benchmark.load.Bystander;
import io.tenantgate.benchmark.load.Connection;
import io.tenantgate.benchmark.load.Samples;
import io.tenantgate.benchmark.rig.Seeder;
import io.tenantgate.benchmark.rig.Site;
import io.tenantgate.common.format.Secrets;
import io.tenantgate.common.session.AccessToken;
import io.tenantgate.common.session.SessionId;
import io.tenantgate.common.tenant.PublishedTenant;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** How other tenants fare during each of one tenant's largest actions. */
final class LargeActions {
  private static final int USERS = 250_000;
  private static final int SESSIONS = 100_000;

  private final Site site;
  private final Report report;
  private final Seeder seeder;
  private final PublishedTenant large;
  private final String path;
  private final List<String> cookies;

  private LargeActions(Site site, Report report) {
    this.site = site;
    this.report = report;
    seeder = new Seeder(site.store());
    large = site.tenants().get(5);
    path = "/tenants/" + large.id();
    cookies = seeder.cookies(site.tenants().subList(0, 5), 200);
  }

  static void measure(Site site, Report report) {
    LargeActions row = new LargeActions(site, report);
    String file =
        IntStream.range(0, USERS)
            .mapToObj(n -> "user" + n + ",user" + n + "@example.com")
            .collect(Collectors.joining("\n", "username,email\n", "\n"));
    row.watch("warming up", "GET", "", "", 200, false);
    row.watch("imports 250,000 users", "POST", "/users/import", file, 200, true);
    row.addTokens();
    row.watch("deletes a client with 100,000 tokens", "DELETE", "/clients/busy", "", 204, true);
    row.addProviderSessions();
    row.watch(
        "deletes a provider with 100,000 sessions",
        "DELETE",
        "/identity-providers/busy",
        "",
        204,
        true);
    row.seeder.sessions(List.of(row.large), SESSIONS, session -> {});
    row.watch("ends 100,000 sessions", "DELETE", "/sessions", "", 204, true);
    row.watch("is deleted with 250,000 users", "DELETE", "", "", 204, true);
  }

  /**
   * The tenants before and after it in key order work meanwhile, so that range locks would show.
   */
  private void watch(
      String action, String method, String resource, String body, int status, boolean counts) {
    int port = site.gateways().get(1).port();
    Duration pause = Duration.ofMillis(100);
    List<Bystander> admins =
        List.of(
            new Bystander(
                port,
                pause,
                (connection, n) ->
                    site.admin(
                        connection,
                        "PATCH",
                        neighbour(n),
                        "{\"name\": \"" + Secrets.random128() + "\"}")),
            new Bystander(
                port,
                pause,
                (connection, n) ->
                    site.admin(
                        connection,
                        "POST",
                        neighbour(n) + "/users",
                        "{\"username\": \"" + UUID.randomUUID() + "\"}")));
    Bystander browser = Bystander.browsing(port, cookies);
    double millis;
    try (Connection connection = site.connect()) {
      millis =
          Samples.millisOf(
              () -> site.admin(connection, method, path + resource, body).expect(status));
    }
    // Some of the work follows the answer.
    LockSupport.parkNanos(3_000_000_000L);
    browser.close();
    admins.forEach(Bystander::close);
    int failures = browser.failures() + admins.stream().mapToInt(Bystander::failures).sum();
    double slowest = admins.stream().mapToDouble(Bystander::slowestMillis).max().orElseThrow();
    if (counts) {
      report.add(
          "While one tenant " + action,
          text(
              "it takes %.1f s; %d of %,d other calls failed, slowest admin call %.0f ms",
              millis / 1000,
              failures,
              browser.calls() + admins.stream().mapToInt(Bystander::calls).sum(),
              slowest),
          "none fails; under 1 s",
          failures == 0 && slowest < 1000);
    }
  }

  private String neighbour(int turn) {
    return "/tenants/" + site.tenants().get(turn % 2 == 0 ? 4 : 6).id();
  }

  private void addTokens() {
    put("/clients/busy", "{\"protocol\": \"oidc\", \"redirectUris\": [\"https://app.example/\"]}");
    site.sql(
        text(
            "INSERT INTO oauth_token SELECT '%s', RPAD(CONCAT(seq, '-'), 43, 'a'), 'ACCESS', 'busy', seq, '{}', FALSE, 0, 99999999999999 FROM seq_1_to_%d",
            large.id(), SESSIONS));
    seeder.store(
        site.sql("SELECT token_hash FROM oauth_token").stream()
            .map(hash -> AccessToken.sessionOf(large.id(), hash))
            .toList(),
        large.epoch());
  }

  private void addProviderSessions() {
    put(
        "/identity-providers/busy",
        "{\"protocol\": \"cas\", \"url\": \"https://cas.example/cas\"}");
    site.sql(
        text(
            "INSERT INTO provider_link SELECT tenant_id, 'busy', user_id, user_id, user_id FROM tenant_user WHERE tenant_id = '%s' LIMIT %d",
            large.id(), SESSIONS));
    site.sql(
        "INSERT INTO provider_session SELECT tenant_id, LEFT(user_id, 22), provider_id, subject_hash, subject_hash, 0, 99999999999999 FROM provider_link");
    seeder.store(
        site.sql("SELECT session_handle FROM provider_session").stream()
            .map(handle -> new SessionId(large.id(), handle))
            .toList(),
        large.epoch());
  }

  private void put(String resource, String json) {
    try (Connection connection = site.connect()) {
      site.admin(connection, "PUT", path + resource, json).expect(201);
    }
  }
}
