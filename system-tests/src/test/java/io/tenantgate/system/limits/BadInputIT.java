package io.tenantgate.system.limits;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.system.harness.Admin;
import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.CookieJar;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Json;
import io.tenantgate.system.harness.Request;
import io.tenantgate.system.harness.Response;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import java.net.URLDecoder;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Whatever is sent or found stored: never a 5xx, and never a wrong admission. */
class BadInputIT {
  static final int TRIES = Integer.getInteger("tenantgate.tries", 120);
  static final Deployment DEPLOYMENT = Deployment.shared();
  static final Tenant ACME =
      DEPLOYMENT
          .newTenant()
          .change(
              "{routing: {rules: [{path: '/admin/**', roles: ['admin']}, {path: '/open/**', public: true}]}}");
  static final User ALICE = ACME.addUser("alice");
  static final Client CLIENT = ALICE.signIn();

  final Garbler garbler = new Garbler(Long.getLong("tenantgate.seed", 7));

  @Test
  void names() {
    Admin admin = DEPLOYMENT.admin();
    Tenant other = DEPLOYMENT.newTenant();
    for (int i = 0; i < TRIES / 2; i++) {
      String name = garbler.damage("bob");
      Response created =
          admin.post(
              other.path() + "/users",
              Json.object("username", name, "roles", List.of(garbler.damage("role"))));
      assertThat(created.status()).as("%s %s", name, created).isIn(201, 400, 409);
      below500(admin.request("GET", other.path() + "/users?q=" + name).sendRaw());
      below500(admin.request("GET", garbler.damage(ALICE.path())).sendRaw());
    }
    for (int i = 0; i < TRIES / 8; i++) {
      // Alice's password, under names that are not hers in any spelling.
      for (User typed :
          List.of(
              ALICE.typingUsername("z" + garbler.damage("alice")),
              ALICE.typingTenant("z" + garbler.damage(ACME.id())))) {
        assertThat(typed.trySignIn().status()).as("%s", typed).isIn(400, 401);
      }
    }
  }

  @Test
  void cookies() {
    Client remembered = ACME.addUser("carol").signInRemembered();
    for (int i = 0; i < TRIES; i++) {
      String name = garbler.oneOf(List.of(CookieJar.SESSION, CookieJar.REMEMBER));
      String good = remembered.cookies().get(name);
      String bad = garbler.damage(good);
      String cookie =
          name
              + "="
              + bad
              + "; "
              + garbler.oneOf(List.of("tenantId", "tg_lang", "tg_device", "tg_typed", "XSRF-TOKEN"))
              + "="
              + garbler.noise();
      String path = garbler.oneOf(List.of("/", "/auth/api/me", "/auth/login"));
      Response answer =
          below500(
              DEPLOYMENT
                  .newClient()
                  .request("GET", path)
                  .header("Cookie", cookie.replaceAll("[\0\177]", "~"))
                  .sendRaw());
      // Damage after a semicolon, or of blanks alone, leaves the cookie whole.
      if (!path.equals("/auth/login") && !bad.split(";", 2)[0].trim().equals(good)) {
        assertThat(answer.status()).as("%s %s", cookie, answer).isIn(400, 401, 403);
      }
    }
  }

  @Test
  void paths() {
    Client visitor = DEPLOYMENT.newClient();
    for (int i = 0; i < TRIES; i++) {
      below500(
          CLIENT
              .request(
                  "GET",
                  garbler.damage(
                      garbler.oneOf(
                          List.of(
                              "/auth/login?next=/a",
                              "/auth/assets/icon.svg",
                              "/auth/account",
                              "/auth/api/me"))))
              .sendRaw());
      String path =
          garbler.damage(
              garbler.oneOf(List.of("/open/../admin/x", "/admin/x", "/open/%2e%2e/admin/x")));
      if (below500(CLIENT.request("GET", path).sendRaw()).status() == 200) {
        assertThat(asAServerReadsIt(ACME.app().last().target()))
            .as(path)
            .doesNotStartWith("/admin/");
      }
      if (below500(visitor.request("GET", path).sendRaw()).status() == 200) {
        assertThat(asAServerReadsIt(ACME.app().last().target()) + "/")
            .as(path)
            .startsWith("/open/");
      }
    }
  }

  @Test
  void next() {
    for (int i = 0; i < TRIES; i++) {
      String next =
          garbler.damage(
              garbler.oneOf(
                  List.of(
                      "/a?b",
                      "//foreign.example",
                      "/\\foreign.example",
                      DEPLOYMENT.publicUrl() + "@foreign.example/")));
      String location =
          below500(CLIENT.navigate("/auth/login?next=" + Request.encode(next))).header("Location");
      assertThat(location)
          .as(next)
          .matches("(/(?![/\\\\])|\\Q" + DEPLOYMENT.publicUrl() + "\\E(?=[/?#]|$))[!-~]*");
    }
  }

  @Test
  void storedSessions() throws NoSuchAlgorithmException {
    var sha256 = MessageDigest.getInstance("SHA-256");
    String prefix = "tg:sessions:{" + ACME.id() + "}:";
    List<String> before = DEPLOYMENT.inspect().redisKeys(prefix + "*");
    ACME.addUser("dave").signIn();
    String original =
        DEPLOYMENT.inspect().redisKeys(prefix + "*").stream()
            .filter(key -> !before.contains(key))
            .findAny()
            .orElseThrow();
    String index = DEPLOYMENT.inspect().redisKeys("tg:principals:{" + ACME.id() + "}:*").get(0);
    DEPLOYMENT
        .inspect()
        .redis(
            redis -> {
              Map<String, String> good = redis.hgetall(original);
              String identity = "sessionAttr:identity";
              for (int i = 0; i < TRIES; i++) {
                // A new id each time, so that no gateway has it cached.
                String secret = String.format(Locale.ROOT, "%043d", i);
                String key =
                    prefix
                        + Base64.getUrlEncoder()
                            .encodeToString(sha256.digest(secret.getBytes(UTF_8)))
                            .substring(0, 22);
                var hash = new HashMap<>(good);
                String field =
                    i % 2 == 0 ? identity : garbler.oneOf(good.keySet().stream().sorted().toList());
                hash.put(
                    field,
                    i == 0 ? good.get(field) : garbler.damage(requireNonNull(good.get(field))));
                redis.hset(key, hash);
                String entry = "dave\t" + key.substring(prefix.length());
                redis.zadd(index, 0, entry);
                for (String path : List.of("/", "/auth/api/me", "/admin/x")) {
                  Response answer =
                      DEPLOYMENT
                          .newClient()
                          .request("GET", path)
                          .header(
                              "Cookie",
                              "tenantId=%1$s; tg_session=%1$s.%2$s".formatted(ACME.id(), secret))
                          .send();
                  boolean admin = path.equals("/admin/x");
                  assertThat(answer.status())
                      .as("%s %s", hash, answer)
                      .isIn(admin ? 403 : 200, i == 0 && !admin ? 200 : 401);
                  if (answer.status() == 200) {
                    // Damage inside a text leaves a record that is still whole, and still this
                    // tenant's.
                    assertThat(
                            Json.of(requireNonNull(hash.get(identity)))
                                .path("tenant")
                                .asString()
                                .strip())
                        .isEqualToIgnoringCase(ACME.id());
                  }
                }
                redis.del(key);
                redis.zrem(index, entry);
              }
              return good;
            });
  }

  @Test
  void storedDevicesAndPasswords() {
    User erin = ACME.addUser("erin");
    Client device = erin.signInRemembered().closeBrowser();
    String hash =
        DEPLOYMENT
            .inspect()
            .sql("SELECT password_hash FROM tenant_user WHERE user_id = ?", erin.id())
            .query(String.class)
            .single();
    DEPLOYMENT
        .inspect()
        .sql(
            "UPDATE remember_me SET token_hash = LEFT(?, 43) WHERE user_id = ?",
            garbler.noise(),
            erin.id())
        .update();
    assertThat(device.get("/")).isUnauthenticated();
    for (int i = 0; i < TRIES / 10; i++) {
      User user = ACME.addUser("broken" + i);
      // Another account's hash, so no reading of it fits this password.
      String bad = garbler.damage(hash);
      DEPLOYMENT
          .inspect()
          .sql(
              "UPDATE tenant_user SET password_hash = LEFT(?, 512) WHERE user_id = ?",
              bad,
              user.id())
          .update();
      assertThat(user.trySignIn()).as(bad).isProblem(401, "bad_credentials");
    }
  }

  static Response below500(Response answer) {
    assertThat(answer.status()).as("%s", answer).isLessThan(500);
    return answer;
  }

  static String asAServerReadsIt(String target) {
    String path =
        URLDecoder.decode(target.split("\\?", 2)[0], UTF_8)
            .replace('\\', '/')
            .replaceAll(";[^/]*", "")
            .replaceAll("[^!-~]", "_");
    return Path.of(path).normalize().toString();
  }
}
