package io.tenantgate.system.traffic;

import static io.tenantgate.system.harness.Timing.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import io.tenantgate.deploy.service.Service;
import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.EchoApp;
import io.tenantgate.system.harness.Json;
import io.tenantgate.system.harness.Response;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import java.net.URI;
import java.text.ParseException;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.springframework.http.server.reactive.ReactorHttpHandlerAdapter;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.oauth2.jose.jws.SignatureAlgorithm;
import org.springframework.security.oauth2.jwt.JwtAudienceValidator;
import org.springframework.security.oauth2.jwt.JwtIssuerValidator;
import org.springframework.security.oauth2.jwt.JwtValidators;
import org.springframework.security.oauth2.jwt.NimbusReactiveJwtDecoder;
import org.springframework.security.oauth2.server.resource.authentication.BearerTokenAuthenticationToken;
import org.springframework.security.web.server.WebFilterChainProxy;
import org.springframework.web.server.adapter.WebHttpHandlerBuilder;
import reactor.core.publisher.Mono;

class AssertionIT {
  final Deployment deployment = Deployment.shared();
  final Tenant acme = deployment.newTenant();
  final User alice = acme.addUser("alice");
  final Client client = alice.signIn();

  @Test
  void theClaimsDescribeTheSession() throws ParseException {
    acme.addUser("José", "billing").signIn().get("/").expect(200);
    EchoApp.Received request = acme.app().last();

    JWTClaimsSet claims =
        SignedJWT.parse(request.headers().get("X-Identity-Assertion")).getJWTClaimsSet();

    assertThat(claims.getClaims())
        .containsEntry("sub", request.header("X-Identity-User-Id"))
        .containsEntry("tenant", acme.id())
        .containsEntry("preferred_username", "josé")
        .containsEntry("roles", List.of("billing"))
        .containsKeys("amr", "auth_time");
    assertThat(Json.each("id", acme.sessions())).contains(claims.getStringClaim("sid"));
    assertThat(
            Duration.between(
                claims.getIssueTime().toInstant(), claims.getExpirationTime().toInstant()))
        .isLessThanOrEqualTo(Duration.ofMinutes(5));
    assertThat(client.get("/auth/jwks.json").json().get("keys").valueStream())
        .isNotEmpty()
        .noneMatch(key -> key.has("d"));
  }

  @Test
  void aStockResourceServerAcceptsEveryGatewayThroughKeyRotations() {
    protect(acme);
    for (Service gateway : deployment.gateways()) {
      assertThat(client.via(gateway).get("/whoami").expect(200).body()).isEqualTo(alice.id());
    }

    try (Service rotating = deployment.newGateway().set("tenantgate.key-rotation", "1s").start()) {
      Set<String> keys = new HashSet<>();
      eventually(
          () -> {
            Client device = alice.signIn().via(rotating);
            Response answer = device.get("/whoami");
            if (answer.status() != 200) {
              throw new IllegalStateException("Refused during a rotation: " + answer);
            }
            keys.add(
                SignedJWT.parse(acme.app().last().headers().get("X-Identity-Assertion"))
                    .getHeader()
                    .getKeyID());
            assertThat(keys).hasSize(3);
          });
      assertThat(
              Json.each(
                  "kid", client.get("/auth/jwks.json").json().get("keys").valueStream().toList()))
          .containsAll(keys);
    }
  }

  @Test
  void itRefusesAnotherTenantsAssertionAndAChangedOne() {
    Tenant globex = deployment.newTenant();
    globex.addUser("alice").signIn().get("/").expect(200);
    String foreign = globex.app().last().headers().get("X-Identity-Assertion");
    protect(acme);
    client.get("/whoami").expect(200);
    String own = acme.app().last().headers().get("X-Identity-Assertion");
    String changed =
        own.substring(0, own.lastIndexOf('.')) + foreign.substring(foreign.lastIndexOf('.'));

    var direct = new Client(URI.create(acme.app().url()));
    assertThat(direct.get("/whoami")).hasStatus(401);
    Map.of(own, 200, foreign, 401, changed, 401)
        .forEach(
            (assertion, status) ->
                assertThat(
                        direct
                            .request("GET", "/whoami")
                            .header("X-Identity-Assertion", assertion)
                            .send())
                    .hasStatus(status));
  }

  /** The configuration that docs/guides/applications.md shows. */
  private void protect(Tenant tenant) {
    var decoder =
        NimbusReactiveJwtDecoder.withJwkSetUri(deployment.gateway().url() + "/auth/jwks.json")
            .jwsAlgorithm(SignatureAlgorithm.ES256)
            .build();
    decoder.setJwtValidator(
        JwtValidators.createDefaultWithValidators(
            List.of(
                new JwtIssuerValidator(deployment.publicUrl().toString()),
                new JwtAudienceValidator(tenant.id()))));
    var security =
        ServerHttpSecurity.http()
            .authorizeExchange(all -> all.anyExchange().authenticated())
            .oauth2ResourceServer(
                server ->
                    server
                        .bearerTokenConverter(
                            exchange ->
                                Mono.justOrEmpty(
                                        exchange
                                            .getRequest()
                                            .getHeaders()
                                            .getFirst("X-Identity-Assertion"))
                                    .map(BearerTokenAuthenticationToken::new))
                        .jwt(jwt -> jwt.jwtDecoder(decoder)))
            .build();
    var application =
        WebHttpHandlerBuilder.webHandler(
                exchange ->
                    exchange
                        .getResponse()
                        .writeWith(
                            exchange
                                .getPrincipal()
                                .map(
                                    user ->
                                        exchange
                                            .getResponse()
                                            .bufferFactory()
                                            .wrap(user.getName().getBytes(UTF_8)))))
            .filter(new WebFilterChainProxy(security))
            .build();
    tenant.app().on("/whoami", new ReactorHttpHandlerAdapter(application)::apply);
  }
}
