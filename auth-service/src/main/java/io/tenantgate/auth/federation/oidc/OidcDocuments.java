package io.tenantgate.auth.federation.oidc;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.oauth2.sdk.ParseException;
import com.nimbusds.openid.connect.sdk.op.OIDCProviderMetadata;
import io.tenantgate.auth.federation.ConfiguredProvider;
import io.tenantgate.auth.foundation.outbound.CallFailed;
import io.tenantgate.auth.foundation.outbound.Outbound;
import java.time.Duration;
import java.util.Map;
import org.springframework.stereotype.Component;

/** A provider's discovery document and keys, kept for a few minutes. */
@Component
final class OidcDocuments {
  private final Outbound outbound;
  private final Cache<String, String> fetched =
      Caffeine.newBuilder()
          .maximumWeight(8 << 20)
          .<String, String>weigher((key, body) -> key.length() + body.length())
          .expireAfterWrite(Duration.ofMinutes(5))
          .build();

  private final Cache<String, Boolean> refetched =
      Caffeine.newBuilder().expireAfterWrite(Duration.ofSeconds(30)).build();

  OidcDocuments(Outbound outbound) {
    this.outbound = outbound;
  }

  OIDCProviderMetadata metadata(ConfiguredProvider configured, boolean afresh) {
    String address = configured.provider().at("/.well-known/openid-configuration");
    String json = fetch(configured, address, afresh);
    if (OidcCalls.object(json).path("issuer").asString("").contains("{tenantid}")) {
      throw new CallFailed(
          "This address is for all of Entra ID. Use your own directory's, https://login.microsoftonline.com/DIRECTORY-ID/v2.0");
    }
    OIDCProviderMetadata metadata;
    try {
      metadata = OIDCProviderMetadata.parse(json);
    } catch (ParseException | IllegalArgumentException e) {
      throw new CallFailed(address + " is no OpenID Connect discovery document");
    }
    if (!metadata.getIssuer().getValue().equals(configured.provider().url())) {
      throw new CallFailed(
          "The provider calls itself "
              + metadata.getIssuer()
              + "; the address must be exactly that");
    }
    if (metadata.getAuthorizationEndpointURI() == null
        || metadata.getTokenEndpointURI() == null
        || !String.valueOf(metadata.getAuthorizationEndpointURI().getScheme()).matches("https?")) {
      throw new CallFailed("The provider has no endpoints for the authorization code flow");
    }
    return metadata;
  }

  JWKSet keys(ConfiguredProvider configured, boolean afresh) {
    String address = String.valueOf(metadata(configured, false).getJWKSetURI());
    try {
      return JWKSet.parse(fetch(configured, address, afresh));
    } catch (java.text.ParseException e) {
      throw new CallFailed(address + " is no key set");
    }
  }

  /**
   * Limits refetches: anyone can post a token with an unknown key id, which would use up the
   * tenant's outbound calls.
   */
  boolean mayRefetchForStranger(ConfiguredProvider configured) {
    return refetched.asMap().putIfAbsent(configured.tenant() + " " + configured.id(), true) == null;
  }

  private String fetch(ConfiguredProvider configured, String address, boolean afresh) {
    String key = configured.tenant() + " " + address;
    String kept = afresh ? null : fetched.getIfPresent(key);
    if (kept != null) {
      return kept;
    }
    Outbound.Reply reply =
        outbound.get(configured.tenant(), address, Map.of("Accept", "application/json"));
    if (reply.status() != 200) {
      throw new CallFailed(address + " answered " + reply.status());
    }
    fetched.put(key, reply.body());
    return reply.body();
  }
}
