package io.tenantgate.system;

import static io.tenantgate.system.harness.CookieJar.REMEMBER;
import static io.tenantgate.system.harness.CookieJar.SESSION;
import static io.tenantgate.system.harness.Timing.eventually;
import static io.tenantgate.system.harness.Timing.throughout;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tenantgate.deploy.service.Service;
import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Json;
import io.tenantgate.system.harness.Response;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class SessionLifeIT {
  static final Duration IDLE = Duration.ofSeconds(2);

  final Deployment deployment = Deployment.shared();
  final Tenant acme = deployment.newTenant();
  final User alice = acme.addUser("alice");

  @Test
  void proxiedTrafficAloneKeepsASessionAliveListedAndRevocable() {
    acme.change("{sessions: {idleTimeout: '2s'}}");
    Client client = alice.signIn();

    throughout(IDLE.multipliedBy(4), () -> assertThat(client.get("/")).cameFrom(acme.app()));

    assertThat(acme.sessions()).hasSize(1);
    assertThat(client.get("/")).cameFrom(acme.app());
    deployment.admin().delete(acme.path() + "/sessions").expect(204);
    assertThat(client.get("/")).isUnauthenticated();
  }

  @Test
  void anIdleSessionEndsOnEveryGateway() {
    acme.change("{sessions: {idleTimeout: '2s'}}");
    Client client = alice.signIn();
    deployment.gateways().forEach(gateway -> client.via(gateway).get("/").expect(200));

    eventually(() -> assertThat(acme.sessions()).isEmpty());

    for (Service gateway : deployment.gateways()) {
      assertThat(client.copy().via(gateway).get("/")).isUnauthenticated();
    }
    assertThat(client.me()).isUnauthenticated();
  }

  @Test
  void activityDoesNotOutlastTheMaximumLifetime() {
    acme.change("{sessions: {idleTimeout: '2s', maxLifetime: '3s'}}");
    Client client = alice.signIn();
    assertThat(client.get("/")).cameFrom(acme.app());

    eventually(() -> assertThat(client.get("/")).isUnauthenticated());

    assertThat(acme.sessions()).isEmpty();
  }

  @Test
  void aSlowRequestDoesNotUndoASignOut() {
    Client client = alice.signInRemembered();
    Client oldCookies = client.copy();
    acme.app().hold();
    CompletableFuture<Response> slow = client.request("GET", "/report").sendAsync();
    eventually(() -> assertThat(acme.app().received()).hasSize(1));

    assertThat(client.signOut()).hasStatus(204);
    acme.app().release();

    assertThat(slow.join().status()).isLessThan(500);
    for (Service gateway : deployment.gateways()) {
      assertThat(oldCookies.copy().via(gateway).get("/")).isUnauthenticated();
    }
    assertThat(acme.sessions()).isEmpty();
    assertThat(deployment.inspect().redisKeys("tg:sessions:{" + acme.id() + "}:*")).isEmpty();
  }

  @Test
  void signOutByFormLeadsToTheSignInPage() {
    Client client = alice.signIn();

    Response signOut =
        client.request("POST", "/auth/logout").form(Map.of("_csrf", client.csrfToken())).send();

    assertThat(signOut).redirectsToSignIn();
    assertThat(client.cookies().find(SESSION)).isEmpty();
    assertThat(acme.sessions()).isEmpty();
  }

  @Test
  void anUnreadableSessionCountsAsSignedOut() {
    Client client = alice.signIn();
    String key = "tg:sessions:{" + acme.id() + "}:" + Json.each("id", acme.sessions()).get(0);
    for (String field : deployment.inspect().redis(redis -> redis.hkeys(key))) {
      deployment.inspect().redis(redis -> redis.hset(key, field, "{unreadable"));
    }

    assertThat(client.copy().get("/")).isUnauthenticated();
    assertThat(client.copy().me()).isUnauthenticated();
    assertThat(client.signIn(alice)).hasStatus(200);
  }

  @Test
  void theStoresHoldNoCookieSecretAndRedisNoPasswordHash() {
    Client client = alice.signInRemembered();
    String key = deployment.inspect().redisKeys("tg:sessions:{" + acme.id() + "}:*").get(0);
    String session = key + deployment.inspect().redis(redis -> redis.hgetall(key));
    var device =
        deployment
            .inspect()
            .sql("SELECT * FROM remember_me WHERE tenant_id = ?", acme.id())
            .query();

    assertThat(session).doesNotContain(secretOf(client, SESSION), "argon2", alice.password());
    assertThat(device.singleRow().values().stream().map(SessionLifeIT::asText))
        .noneMatch(value -> value.contains(secretOf(client, REMEMBER)));
  }

  @Test
  void everythingHereRunsOnARedisThatIsLockedDown() {
    var inspect = deployment.inspect();

    assertThatThrownBy(() -> inspect.redisAsService(redis -> redis.configGet("*")))
        .hasMessageContaining("NOPERM");
    assertThatThrownBy(() -> inspect.redisAsService(redis -> redis.keys("*")))
        .hasMessageContaining("NOPERM");
    assertThatThrownBy(() -> inspect.redisAsService(redis -> redis.scan()))
        .hasMessageContaining("NOPERM");
    Map<String, String> events = inspect.redis(redis -> redis.configGet("notify-keyspace-events"));
    assertThat(events.values()).containsExactly("");
    assertThat(alice.signIn().get("/")).cameFrom(acme.app());
  }

  private static String secretOf(Client client, String cookie) {
    String value = client.cookies().get(cookie);
    return value.substring(value.lastIndexOf('.') + 1);
  }

  private static String asText(Object column) {
    return column instanceof byte[] bytes ? new String(bytes, UTF_8) : String.valueOf(column);
  }
}
