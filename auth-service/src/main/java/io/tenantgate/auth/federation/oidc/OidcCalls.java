package io.tenantgate.auth.federation.oidc;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.nimbusds.oauth2.sdk.auth.ClientAuthenticationMethod;
import com.nimbusds.oauth2.sdk.auth.ClientSecretBasic;
import com.nimbusds.oauth2.sdk.auth.Secret;
import com.nimbusds.oauth2.sdk.id.ClientID;
import com.nimbusds.openid.connect.sdk.op.OIDCProviderMetadata;
import io.tenantgate.auth.federation.ConfiguredProvider;
import io.tenantgate.auth.federation.ProviderClaims;
import io.tenantgate.auth.foundation.outbound.CallFailed;
import io.tenantgate.auth.foundation.outbound.Outbound;
import io.tenantgate.auth.signin.RedirectTargets;
import io.tenantgate.common.format.StoredJson;
import io.tenantgate.common.name.PlainText;
import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.springframework.stereotype.Component;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** The calls to a provider's token and userinfo endpoints. */
@Component
final class OidcCalls {
  /** A response of the token endpoint. */
  record Tokens(int status, ObjectNode body) {
    /** Okta names some of its errors in a field of its own. */
    String error() {
      return PlainText.clip(body.path("error").asString(body.path("errorCode").asString("")), 60);
    }

    /** Omits the description, in which providers echo what they were sent. */
    String problem() {
      return "The token endpoint answered "
          + (status + " " + error()).strip()
          + (body.path("error_codes").path(0).isInt()
              ? " (AADSTS" + body.path("error_codes").path(0).intValue() + ")"
              : "");
    }

    @Override
    public String toString() {
      return "Tokens[" + status + "]";
    }
  }

  private final OidcDocuments documents;
  private final Outbound outbound;

  OidcCalls(OidcDocuments documents, Outbound outbound) {
    this.documents = documents;
    this.outbound = outbound;
  }

  Tokens redeem(ConfiguredProvider configured, String code, String callback, String verifier) {
    OIDCProviderMetadata metadata = documents.metadata(configured, false);
    Map<String, String> form =
        new TreeMap<>(
            Map.of(
                "grant_type", "authorization_code",
                "code", code,
                "redirect_uri", callback,
                "code_verifier", verifier));
    Map<String, String> headers = new HashMap<>(Map.of("Accept", "application/json"));
    List<ClientAuthenticationMethod> methods = metadata.getTokenEndpointAuthMethods();
    String client = requireNonNull(configured.provider().clientId());
    String secret = configured.secret();
    if (secret != null
        && (methods == null || methods.contains(ClientAuthenticationMethod.CLIENT_SECRET_BASIC))) {
      headers.put(
          "Authorization",
          new ClientSecretBasic(new ClientID(client), new Secret(secret))
              .toHTTPAuthorizationHeader());
    } else {
      form.putAll(Map.of("client_id", client, "client_secret", requireNonNullElse(secret, "")));
    }
    Outbound.Reply reply =
        outbound.postForm(
            configured.tenant(),
            metadata.getTokenEndpointURI().toString(),
            headers,
            RedirectTargets.withQuery("", form).substring(1));
    ObjectNode answer = object(reply.body());
    if (answer.isEmpty()) {
      throw new CallFailed("The token endpoint answered " + reply.status() + ", and not in JSON");
    }
    return new Tokens(reply.status(), answer);
  }

  /** Some providers return most claims only from userinfo. The ID token's claims win. */
  ProviderClaims withUserinfo(
      ConfiguredProvider configured, ObjectNode idClaims, String accessToken) {
    URI address = documents.metadata(configured, false).getUserInfoEndpointURI();
    if (address == null) {
      return new ProviderClaims(idClaims, null);
    }
    if (!accessToken.matches("[!-~]+")) {
      return without(idClaims, "there is no access token for the userinfo endpoint", false);
    }
    Outbound.Reply reply;
    try {
      reply =
          outbound.get(
              configured.tenant(),
              address.toString(),
              Map.of("Accept", "application/json", "Authorization", "Bearer " + accessToken));
    } catch (CallFailed failure) {
      return without(idClaims, String.valueOf(failure.getMessage()), true);
    }
    if (reply.status() != 200) {
      boolean temporary = reply.status() == 429 || reply.status() >= 500;
      return without(idClaims, "the userinfo endpoint answered " + reply.status(), temporary);
    }
    ObjectNode more = object(reply.body());
    if (!more.path("sub").asString("").equals(idClaims.path("sub").asString(""))) {
      return without(
          idClaims, "the userinfo endpoint did not answer in JSON about this subject", false);
    }
    addMissing(idClaims, more);
    return new ProviderClaims(idClaims, null);
  }

  static ObjectNode object(String json) {
    return StoredJson.tryRead(json, ObjectNode.class)
        .orElseGet(JsonNodeFactory.instance::objectNode);
  }

  private static void addMissing(ObjectNode claims, ObjectNode more) {
    more.forEachEntry(
        (name, value) -> {
          if (claims.putIfAbsent(name, value) instanceof ObjectNode known
              && value instanceof ObjectNode nested) {
            addMissing(known, nested);
          }
        });
  }

  private static ProviderClaims without(ObjectNode idClaims, String cause, boolean temporary) {
    return new ProviderClaims(idClaims, new ProviderClaims.Gap(cause, temporary));
  }
}
