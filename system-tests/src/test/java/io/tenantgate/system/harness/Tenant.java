package io.tenantgate.system.harness;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.security.crypto.argon2.Argon2PasswordEncoder;
import tools.jackson.databind.JsonNode;

/** A tenant as its platform admin sets it up. Each step here must succeed. */
public final class Tenant {
  /** Passwords with their hashes, which users get in turn: hashing is much of a test run's time. */
  private static final List<Map.Entry<String, String>> HASHED =
      Stream.generate(() -> UUID.randomUUID().toString())
          .limit(13)
          .map(
              password ->
                  Map.entry(
                      password, new Argon2PasswordEncoder(16, 32, 1, 19_456, 2).encode(password)))
          .toList();

  private static final AtomicInteger TURN = new AtomicInteger();

  private final Deployment deployment;
  private final String id;
  private final @Nullable EchoApp app;

  Tenant(Deployment deployment, String id, @Nullable EchoApp app) {
    this.deployment = deployment;
    this.id = id;
    this.app = app;
  }

  static Tenant create(Deployment deployment, String id) {
    var tenant = new Tenant(deployment, id, new EchoApp());
    var routing = routingTo(deployment.newPool(tenant.app()));
    deployment.admin().put(tenant.path(), Json.object("name", id, "routing", routing)).expect(201);
    return tenant;
  }

  public String id() {
    return id;
  }

  /** The tenant's place in the admin API. */
  public String path() {
    return "/tenants/" + id;
  }

  /** The application that the tenant was first routed to. */
  public EchoApp app() {
    return requireNonNull(app, "The platform has no application");
  }

  /**
   * Has the issuer's RSA key made now. On a busy machine that takes seconds, which would count
   * against the timeout of whatever asks for it first.
   */
  public Tenant withIssuerKey() {
    deployment.newClient().get("/auth/t/" + id + "/oauth2/jwks").expect(200);
    return this;
  }

  /** Applies a merge patch, such as {@code "{sessions: {maxPerUser: 2}}"}. */
  public Tenant change(Object patch) {
    deployment.admin().patch(path(), patch).expect(200);
    return this;
  }

  public Tenant moveTo(String pool) {
    return change(Json.object("routing", routingTo(pool)));
  }

  /** A user whose password differs from those of the dozen users before. */
  public User addUser(String username, String... roles) {
    int turn = TURN.getAndIncrement() % HASHED.size();
    String password = HASHED.get(turn).getKey();
    var user =
        Json.object(
            "username", username, "passwordHash", HASHED.get(turn).getValue(), "roles", roles);
    return new User(
        deployment,
        id,
        deployment.admin().post(path() + "/users", user).expect(201).text("/id"),
        username,
        password);
  }

  public User addUserWithPassword(String username, String password, String... roles) {
    var user = Json.object("username", username, "password", password, "roles", roles);
    String userId = deployment.admin().post(path() + "/users", user).expect(201).text("/id");
    return new User(deployment, id, userId, username, password);
  }

  public List<JsonNode> sessions() {
    return deployment.admin().list(path() + "/sessions");
  }

  /** The audit events of one type, newest first. */
  public List<JsonNode> events(String type) {
    return deployment.admin().list(path() + "/audit?type=" + type);
  }

  /** How many devices are remembered, counted in the database. */
  public int rememberedDevices() {
    return deployment
        .inspect()
        .sql("SELECT COUNT(*) FROM remember_me WHERE tenant_id = ?", id)
        .query(Integer.class)
        .single();
  }

  private static Object routingTo(String pool) {
    return Json.object("targets", List.of(Json.object("pool", pool, "weight", 100)));
  }
}
