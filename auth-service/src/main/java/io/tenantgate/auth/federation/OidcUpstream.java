package io.tenantgate.auth.federation;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.jwk.source.ImmutableJWKSet;
import com.nimbusds.jose.proc.BadJOSEException;
import com.nimbusds.jose.proc.JWSKeySelector;
import com.nimbusds.jose.proc.JWSVerificationKeySelector;
import com.nimbusds.jose.proc.SecurityContext;
import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.oauth2.sdk.auth.ClientAuthenticationMethod;
import com.nimbusds.oauth2.sdk.auth.ClientSecretBasic;
import com.nimbusds.oauth2.sdk.auth.Secret;
import com.nimbusds.oauth2.sdk.id.ClientID;
import com.nimbusds.oauth2.sdk.id.Issuer;
import com.nimbusds.openid.connect.sdk.Nonce;
import com.nimbusds.openid.connect.sdk.claims.IDTokenClaimsSet;
import com.nimbusds.openid.connect.sdk.claims.LogoutTokenClaimsSet;
import com.nimbusds.openid.connect.sdk.op.OIDCProviderMetadata;
import com.nimbusds.openid.connect.sdk.validators.IDTokenValidator;
import com.nimbusds.openid.connect.sdk.validators.LogoutTokenValidator;
import io.tenantgate.auth.outbound.CallFailed;
import io.tenantgate.auth.outbound.Outbound;
import io.tenantgate.auth.pages.Form;
import io.tenantgate.auth.signin.Destinations;
import io.tenantgate.common.format.Secrets;
import io.tenantgate.common.format.StoredJson;
import io.tenantgate.common.name.PlainText;
import java.net.URI;
import java.text.ParseException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.stereotype.Component;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** A tenant's OpenID provider: the code flow with PKCE, checked by Nimbus. */
@Component
final class OidcUpstream implements Upstream {
  private static final Duration LOGOUT_AGE = Duration.ofMinutes(10);

  private interface Validation<T> {
    T run(JWSKeySelector<SecurityContext> keys, SignedJWT token)
        throws BadJOSEException, JOSEException;
  }

  private final OidcDocuments documents;
  private final Outbound outbound;
  private final Clock clock;

  OidcUpstream(OidcDocuments documents, Outbound outbound, Clock clock) {
    this.documents = documents;
    this.outbound = outbound;
    this.clock = clock;
  }

  @Override
  public String signInAddress(Connection connection, Trip trip) {
    Provider provider = connection.provider();
    Map<String, String> query =
        new TreeMap<>(
            Map.of(
                "response_type",
                "code",
                "client_id",
                client(connection).getValue(),
                "redirect_uri",
                trip.callback(),
                "state",
                trip.state(),
                "nonce",
                nonce(trip),
                "code_challenge",
                Secrets.digest(verifier(trip)),
                "code_challenge_method",
                "S256"));
    query.put(
        "scope",
        Stream.concat(Stream.of("openid"), provider.scopes().stream())
            .distinct()
            .collect(Collectors.joining(" ")));
    if (trip.anew()) {
      query.putAll(Map.of("prompt", "login", "max_age", "0"));
    }
    return Destinations.withQuery(
        documents.metadata(connection, false).getAuthorizationEndpointURI().toASCIIString(), query);
  }

  @Override
  public Vouched finish(Connection connection, Trip trip, Form answer) {
    if (answer.value("code").isEmpty()) {
      throw new CallFailed(
          "The provider sent the person back with " + PlainText.clip(answer.value("error"), 60));
    }
    if (!answer.value("iss").isEmpty()
        && !answer.value("iss").equals(connection.provider().url())) {
      throw new CallFailed("The answer comes from another issuer");
    }
    JsonNode tokens = redeem(connection, answer.value("code"), trip.callback(), verifier(trip));
    if (!tokens.has("id_token")) {
      throw new CallFailed(
          "The provider gave no ID token for its code: "
              + PlainText.clip(tokens.path("error").asString(""), 60));
    }
    IDTokenClaimsSet id =
        validated(
            connection,
            tokens.path("id_token").asString(""),
            (keys, token) ->
                new IDTokenValidator(issuer(connection), client(connection), keys, null)
                    .validate(token, new Nonce(nonce(trip))));
    ObjectNode claims = object(id.toJSONString());
    Instant now = clock.instant();
    Instant authTime =
        id.getAuthenticationTime() == null
            ? now
            : Collections.min(List.of(now, id.getAuthenticationTime().toInstant()));
    Vouched vouched =
        new Vouched(id.getSubject().getValue(), claims.path("sid").asString(""), authTime, claims);
    Provider provider = connection.provider();
    if (Stream.of(
            requireNonNullElse(provider.usernameClaim(), "preferred_username"),
            requireNonNullElse(provider.roleClaim(), "sub"))
        .anyMatch(claim -> vouched.values(claim).isEmpty())) {
      userinfo(connection, tokens.path("access_token").asString(""), vouched.subject())
          .properties()
          .forEach(claim -> claims.putIfAbsent(claim.getKey(), claim.getValue()));
    }
    return vouched;
  }

  @Override
  public Logout readLogout(Connection connection, Form request) {
    LogoutTokenClaimsSet claims =
        validated(
            connection,
            request.value("logout_token"),
            (keys, token) ->
                new LogoutTokenValidator(issuer(connection), client(connection), false, keys, null)
                    .validate(token));
    Instant issuedAt = claims.getIssueTime().toInstant();
    if (Duration.between(issuedAt, clock.instant()).abs().compareTo(LOGOUT_AGE) > 0) {
      throw new CallFailed("The logout token is too old");
    }
    return new Logout(
        Objects.toString(claims.getSessionID(), ""),
        Objects.toString(claims.getSubject(), ""),
        issuedAt);
  }

  /**
   * A made-up code shows whether the provider knows the client: it then objects only to the code.
   */
  @Override
  public void test(Connection connection, String callback) {
    documents.metadata(connection, true);
    if (documents.keys(connection, true).isEmpty()) {
      throw new CallFailed("The provider publishes no keys");
    }
    if (redeem(connection, "connection-test", callback, Secrets.random256())
        .path("error")
        .asString("")
        .matches("invalid_client|unauthorized_client")) {
      throw new CallFailed("The provider refuses the client id or the secret");
    }
  }

  private JsonNode redeem(Connection connection, String code, String callback, String verifier) {
    OIDCProviderMetadata metadata = documents.metadata(connection, false);
    Map<String, String> form =
        new TreeMap<>(
            Map.of(
                "grant_type",
                "authorization_code",
                "code",
                code,
                "redirect_uri",
                callback,
                "code_verifier",
                verifier));
    Map<String, String> headers = new HashMap<>(Map.of("Accept", "application/json"));
    List<ClientAuthenticationMethod> methods = metadata.getTokenEndpointAuthMethods();
    String secret = connection.secret();
    if (secret != null
        && (methods == null || methods.contains(ClientAuthenticationMethod.CLIENT_SECRET_BASIC))) {
      headers.put(
          "Authorization",
          new ClientSecretBasic(client(connection), new Secret(secret))
              .toHTTPAuthorizationHeader());
    } else {
      form.putAll(
          Map.of(
              "client_id",
              client(connection).getValue(),
              "client_secret",
              requireNonNullElse(secret, "")));
    }
    Outbound.Reply reply =
        outbound.postForm(
            connection.tenant(),
            metadata.getTokenEndpointURI().toString(),
            headers,
            Destinations.withQuery("", form).substring(1));
    ObjectNode answer = object(reply.body());
    if (answer.isEmpty()) {
      throw new CallFailed("The token endpoint answered " + reply.status() + ", and not in JSON");
    }
    return answer;
  }

  /** Some providers tell most claims only here. Without an answer, roles would be taken away. */
  private JsonNode userinfo(Connection connection, String accessToken, String subject) {
    URI address = documents.metadata(connection, false).getUserInfoEndpointURI();
    if (address == null || !accessToken.matches("[!-~]+")) {
      return object("");
    }
    Outbound.Reply reply =
        outbound.get(
            connection.tenant(),
            address.toString(),
            Map.of("Accept", "application/json", "Authorization", "Bearer " + accessToken));
    if (reply.status() >= 500) {
      throw new CallFailed("The userinfo endpoint answered " + reply.status());
    }
    ObjectNode claims = object(reply.body());
    return claims.path("sub").asString("").equals(subject) ? claims : object("");
  }

  /** Only a signature by one of the provider's published keys counts. */
  private <T> T validated(Connection connection, String text, Validation<T> validation) {
    try {
      SignedJWT token = SignedJWT.parse(text);
      var keys = documents.keys(connection, false);
      if (keys.getKeyByKeyId(token.getHeader().getKeyID()) == null) {
        keys = documents.keys(connection, true);
      }
      Set<JWSAlgorithm> algorithms = new HashSet<>(JWSAlgorithm.Family.RSA);
      algorithms.addAll(JWSAlgorithm.Family.EC);
      return validation.run(
          new JWSVerificationKeySelector<>(algorithms, new ImmutableJWKSet<>(keys)), token);
    } catch (ParseException e) {
      throw new CallFailed("The token is no signed JWT");
    } catch (BadJOSEException | JOSEException | IllegalArgumentException e) {
      throw new CallFailed(
          "The token does not hold: " + String.valueOf(e.getMessage()).replaceFirst(":.*", ""));
    }
  }

  private static ObjectNode object(String json) {
    return StoredJson.tryRead(json, ObjectNode.class)
        .orElseGet(JsonNodeFactory.instance::objectNode);
  }

  private static Issuer issuer(Connection connection) {
    return new Issuer(connection.provider().url());
  }

  private static ClientID client(Connection connection) {
    return new ClientID(requireNonNull(connection.provider().clientId()));
  }

  private static String nonce(Trip trip) {
    return Secrets.mac(trip.secret(), "nonce");
  }

  private static String verifier(Trip trip) {
    return Secrets.mac(trip.secret(), "verifier");
  }
}
