package io.tenantgate.system;

import static io.tenantgate.system.harness.CookieJar.SESSION;
import static io.tenantgate.system.harness.Request.encode;
import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.system.harness.Admin;
import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Json;
import io.tenantgate.system.harness.Request;
import io.tenantgate.system.harness.Response;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AdminListsIT {
  final Deployment deployment = Deployment.shared();
  final Admin admin = deployment.admin();
  final Tenant acme = deployment.newTenant();
  final String users = acme.path() + "/users";
  final String sessions = acme.path() + "/sessions";

  @Test
  void pagesOfUsersSkipNobodyWhenOneIsDeletedInBetween() {
    List<User> added = Stream.of("a", "b", "c", "d", "e").map(acme::addUser).toList();
    Response first = admin.get(users + "?limit=2");
    assertThat(first).hasJson("/total", "5");
    assertThat(Json.each("username", first.items())).containsExactly("a", "b");

    admin.delete(added.get(0).path()).expect(204);

    Response rest = admin.get(users + "?limit=3&cursor=" + encode(first.text("/next")));
    assertThat(Json.each("username", rest.items())).containsExactly("c", "d", "e");
    assertThat(rest).hasJson("/next", "null");
  }

  @Test
  void sessionsComeInPagesAndCanBeNarrowedToOneUser() {
    User al = acme.addUser("al");
    User alice = acme.addUser("alice");
    Stream.of(al, al, alice, alice, alice).forEach(User::signIn);

    assertThat(admin.get(sessions + "?limit=2")).hasJson("/total", "5");
    assertThat(admin.get(sessions + "?limit=2").items()).hasSize(2);
    assertThat(Json.each("id", admin.list(sessions + "?limit=2")))
        .hasSize(5)
        .doesNotHaveDuplicates();
    assertThat(Json.each("username", admin.list(sessions + "?limit=1&username=al")))
        .containsExactly("al", "al");
  }

  @Test
  void aListedSessionDescribesItsDeviceAndIsNoCookie() {
    Client laptop = deployment.newClient();
    Request signIn = laptop.withCsrf("POST", "/auth/login").header("User-Agent", "Laptop/1.0");
    signIn.json(acme.addUser("alice").credentials()).send().expect(200);

    Response list = admin.get(sessions);

    assertThat(list)
        .hasText("/items/0/principal", acme.id() + "#alice")
        .hasText("/items/0/method", "password")
        .hasText("/items/0/ip", laptop.address())
        .hasText("/items/0/userAgent", "Laptop/1.0");
    assertThat(Instant.parse(list.text("/items/0/expiresAt")))
        .isEqualTo(Instant.parse(list.text("/items/0/lastSeenAt")).plus(Duration.ofMinutes(30)));
    String id = list.text("/items/0/id");
    for (String cookie : List.of(id, acme.id() + "." + id)) {
      laptop.cookies().set(SESSION, cookie);
      assertThat(laptop.get("/")).isUnauthenticated();
    }
  }

  @Test
  void aSearchTakesWildcardCharactersLiterally() {
    Stream.of("a_b", "axb", "100%").forEach(acme::addUser);

    assertThat(Json.each("username", admin.list(users + "?q=A_B"))).containsExactly("a_b");
    assertThat(Json.each("username", admin.list(users + "?q=%25"))).containsExactly("100%");
  }

  @Test
  void tenantsAreListedWithTheirLiveSessions() {
    User alice = acme.addUser("alice");
    alice.signIn();
    alice.signIn();
    alice.signIn().signOut().expect(204);

    assertThat(admin.get("/tenants?q=" + acme.id()))
        .hasJson("/total", "1")
        .hasText("/items/0/id", acme.id())
        .hasJson("/items/0/liveSessions", "2");
    assertThat(Json.each("id", admin.list("/tenants?limit=20")))
        .contains(acme.id(), "platform")
        .doesNotHaveDuplicates();
  }

  @ParameterizedTest
  @CsvSource({"limit, 0", "limit, 501", "limit, many", "cursor, !"})
  void badPagingIsRefused(String parameter, String value) {
    for (String list : List.of("/pools", "/tenants", users, sessions)) {
      assertThat(admin.get(list + "?" + parameter + "=" + value)).isInvalid(parameter);
    }
  }
}
