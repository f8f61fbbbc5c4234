package io.tenantgate.system.sso;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jwt.SignedJWT;
import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Json;
import io.tenantgate.system.harness.Request;
import io.tenantgate.system.harness.Response;
import io.tenantgate.system.harness.Tenant;
import java.text.ParseException;
import java.util.Base64;
import java.util.List;
import java.util.Map;

/** A registered OIDC application whose steps a test takes one by one. */
record OidcApp(Deployment deployment, Tenant tenant, String id, String secret) {
  static final String REDIRECT = "https://app.example/callback";

  /** From RFC 7636, appendix B. */
  static final String VERIFIER = "dBjftJeZ4CVP-mB92K27uhbUJU1p1r_wW1gFWFOEjXk";

  static final String CHALLENGE = "E9Melhoa2OwvFrEMTJguCHaoeK1t8URWbuGJSstw-cM";

  static OidcApp register(Deployment deployment, Tenant tenant, String id, Object... fields) {
    Map<String, Object> document =
        Json.object("protocol", "oidc", "redirectUris", List.of(REDIRECT));
    document.putAll(Json.object(fields));
    return new OidcApp(
        deployment,
        tenant,
        id,
        deployment
            .admin()
            .put(tenant.path() + "/clients/" + id, document)
            .expect(201)
            .json()
            .path("secret")
            .asString(""));
  }

  static Map<String, Object> claims(String token) {
    try {
      return SignedJWT.parse(token).getJWTClaimsSet().toJSONObject();
    } catch (ParseException e) {
      throw new AssertionError(token, e);
    }
  }

  String path() {
    return "/auth/t/" + tenant.id();
  }

  String issuer() {
    return deployment.publicUrl() + path();
  }

  String authorization() {
    return path()
        + "/oauth2/authorize?response_type=code&scope=openid%20email%20unheard-of&state=a%26b&nonce=n1&code_challenge_method=S256&code_challenge="
        + CHALLENGE
        + "&client_id="
        + id
        + "&redirect_uri="
        + Request.encode(REDIRECT);
  }

  String code(Client browser) {
    return browser.navigate(authorization()).redirectParameter("code").orElseThrow();
  }

  Response redeem(String code) {
    return redeem(code, REDIRECT);
  }

  Response redeem(String code, String redirect) {
    return call(
        "token",
        "grant_type",
        "authorization_code",
        "code",
        code,
        "redirect_uri",
        redirect,
        "code_verifier",
        VERIFIER);
  }

  Response tokens(Client browser) {
    return redeem(code(browser)).expect(200);
  }

  Response refresh(Response tokens) {
    return call(
        "token", "grant_type", "refresh_token", "refresh_token", tokens.text("/refresh_token"));
  }

  Response introspect(String token) {
    return call("introspect", "token", token);
  }

  /** At either gateway, and so at either auth service. */
  Response call(String endpoint, Object... fields) {
    Client client = deployment.newClient();
    Request request =
        client
            .via(deployment.gateways().get(Math.floorMod(client.address().hashCode(), 2)))
            .request("POST", path() + "/oauth2/" + endpoint);
    Map<String, Object> form = Json.object(fields);
    if (secret.isEmpty()) {
      form.put("client_id", id);
    } else {
      request.header(
          "Authorization",
          "Basic " + Base64.getEncoder().encodeToString((id + ":" + secret).getBytes(UTF_8)));
    }
    return request.form(form).send();
  }
}
