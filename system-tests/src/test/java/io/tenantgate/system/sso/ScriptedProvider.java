package io.tenantgate.system.sso;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.Payload;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.EchoApp;
import io.tenantgate.system.harness.FetchSite;
import io.tenantgate.system.harness.Json;
import io.tenantgate.system.harness.Request;
import io.tenantgate.system.harness.Response;
import io.tenantgate.system.harness.Tenant;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import reactor.core.publisher.Mono;
import tools.jackson.databind.node.ObjectNode;

/**
 * An OpenID provider that answers what a test tells it to, set up for a tenant as {@code staff}.
 */
final class ScriptedProvider implements AutoCloseable {
  record Answer(int status, Object json) {}

  private static final RSAKey FIRST_KEY = newKey();

  private final EchoApp server = new EchoApp();
  private final Deployment deployment;
  private final Tenant tenant;
  private final Map<String, Object> document;

  private volatile RSAKey key = FIRST_KEY;

  final String issuer;
  final Map<String, Object> discovery;
  volatile Answer token = new Answer(400, "{error: 'invalid_grant'}");
  volatile Answer userinfo = new Answer(404, "{}");

  /** The browser of the last sign-in, and the address at the provider that it was sent to. */
  Client browser;

  String asked = "";

  ScriptedProvider(Deployment deployment, Tenant tenant, String issuerPath) {
    this.deployment = deployment;
    this.tenant = tenant;
    issuer = server.url() + issuerPath;
    document =
        Json.object(
            "protocol",
            "oidc",
            "url",
            issuer,
            "clientId",
            "tenantgate",
            "clientSecret",
            "the secret");
    discovery =
        Json.object(
            "issuer",
            issuer,
            "authorization_endpoint",
            server.url() + "/authorize",
            "token_endpoint",
            server.url() + "/token",
            "userinfo_endpoint",
            server.url() + "/userinfo",
            "jwks_uri",
            server.url() + "/keys",
            "subject_types_supported",
            List.of("public"));
    serve(
        issuerPath.replaceFirst("/$", "") + "/.well-known/openid-configuration",
        () -> new Answer(200, discovery));
    serve("/keys", () -> new Answer(200, new JWKSet(key).toJSONObject()));
    serve("/token", () -> token);
    serve("/userinfo", () -> userinfo);
  }

  /** Its place in the admin API. */
  String path() {
    return tenant.path() + "/identity-providers/staff";
  }

  /** Changes these fields of its document. */
  void save(String json) {
    Json.of(json).properties().forEach(field -> document.put(field.getKey(), field.getValue()));
    assertThat(deployment.admin().put(path(), document).status()).isIn(200, 201);
  }

  Response test() {
    return deployment.admin().post(path() + "/test", "{}").expect(200);
  }

  /** In a new browser, with these claims in the ID token. Answers where it is led. */
  String signIn(String claims) {
    return signIn("/orders", claims);
  }

  String signIn(String next, String claims) {
    browser = deployment.newClient();
    return answer(
        browser.navigate(own() + "/login?next=" + Request.encode(next)).header("Location"), claims);
  }

  /** Answers the request that our service has sent the browser here with. */
  String answer(String address, String claims) {
    assertThat(address).startsWith(server.url() + "/authorize?");
    asked = address;
    long now = Instant.now().getEpochSecond();
    ObjectNode id =
        (ObjectNode)
            Json.of(
                Json.object(
                    "iss",
                    issuer,
                    "aud",
                    "tenantgate",
                    "iat",
                    now,
                    "exp",
                    now + 600,
                    "nonce",
                    Surfer.parameter(asked, "nonce")));
    id.setAll((ObjectNode) Json.of(claims));
    token =
        new Answer(
            200,
            Json.object("token_type", "Bearer", "access_token", "opaque", "id_token", signed(id)));
    return browser
        .navigate(
            own() + "/callback?code=c&state=" + Surfer.parameter(asked, "state"),
            FetchSite.CROSS_SITE)
        .header("Location");
  }

  /** Under the same key id. */
  void replaceKey() {
    key = newKey();
  }

  long keyFetches() {
    return server.received().stream().filter(request -> request.target().equals("/keys")).count();
  }

  /** The details of the latest {@code provider_failed}. */
  String lastFailure() {
    return tenant.events("provider_failed").get(0).path("details").toString();
  }

  @Override
  public void close() {
    server.close();
  }

  private String own() {
    return "/auth/t/" + tenant.id() + "/providers/staff";
  }

  private void serve(String path, Supplier<Answer> answers) {
    server.on(
        path,
        (request, response) -> {
          Answer answer = answers.get();
          return request
              .receive()
              .then()
              .then(
                  response
                      .status(answer.status)
                      .header("Content-Type", "application/json")
                      .sendString(Mono.just(Json.of(answer.json).toString()), UTF_8)
                      .then());
        });
  }

  private String signed(ObjectNode claims) {
    try {
      var token =
          new JWSObject(
              new JWSHeader.Builder(JWSAlgorithm.RS256).keyID(key.getKeyID()).build(),
              new Payload(claims.toString()));
      token.sign(new RSASSASigner(key));
      return token.serialize();
    } catch (JOSEException e) {
      throw new IllegalStateException(e);
    }
  }

  private static RSAKey newKey() {
    try {
      return new RSAKeyGenerator(2048).keyID("k1").generate();
    } catch (JOSEException e) {
      throw new IllegalStateException(e);
    }
  }
}
