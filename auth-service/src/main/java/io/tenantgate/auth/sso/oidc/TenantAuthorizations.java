package io.tenantgate.auth.sso.oidc;

import static java.util.Objects.requireNonNull;

import io.tenantgate.auth.foundation.web.Visit;
import io.tenantgate.auth.session.Grant;
import io.tenantgate.auth.sso.client.TokenRepository;
import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.session.StoredSession;
import java.security.Principal;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.security.core.Authentication;
import org.springframework.security.oauth2.core.AuthorizationGrantType;
import org.springframework.security.oauth2.core.OAuth2AccessToken;
import org.springframework.security.oauth2.core.OAuth2AuthenticationException;
import org.springframework.security.oauth2.core.OAuth2ErrorCodes;
import org.springframework.security.oauth2.core.OAuth2RefreshToken;
import org.springframework.security.oauth2.core.OAuth2Token;
import org.springframework.security.oauth2.core.endpoint.OAuth2AuthorizationRequest;
import org.springframework.security.oauth2.server.authorization.OAuth2Authorization;
import org.springframework.security.oauth2.server.authorization.OAuth2AuthorizationCode;
import org.springframework.security.oauth2.server.authorization.OAuth2AuthorizationService;
import org.springframework.security.oauth2.server.authorization.OAuth2TokenType;
import org.springframework.security.oauth2.server.authorization.client.RegisteredClient;
import org.springframework.security.web.authentication.preauth.PreAuthenticatedAuthenticationToken;

/**
 * One tenant's {@link Grants} as the library's store, for one request. An authorization here holds
 * only the token that was presented, since the others cannot be read back; what the library then
 * saves tells which step it has taken.
 */
final class TenantAuthorizations implements OAuth2AuthorizationService {
  private static final String FOUND = Grants.Found.class.getName();
  private static final String REDIRECT = "redirect_uri";
  static final List<String> KEPT = List.of("code_challenge", "code_challenge_method", "nonce");

  /** The library expects an access token beside each refresh token. */
  private static final String UNKNOWN = "unknown";

  private final Grants grants;
  private final TenantClients clients;
  private final Claims claims;
  private final Visit visit;
  private final TenantId tenant;

  TenantAuthorizations(
      Grants grants, TenantClients clients, Claims claims, Visit visit, TenantId tenant) {
    this.grants = grants;
    this.clients = clients;
    this.claims = claims;
    this.visit = visit;
    this.tenant = tenant;
  }

  static Grants.@Nullable Found foundIn(@Nullable OAuth2Authorization authorization) {
    return authorization == null ? null : authorization.getAttribute(FOUND);
  }

  /** Without a type it is for introspection or revocation. */
  @Override
  public @Nullable OAuth2Authorization findByToken(String token, @Nullable OAuth2TokenType type) {
    Optional<Grants.Found> found =
        type == null
            ? grants
                .find(tenant, token)
                .filter(any -> any.row().kind() != TokenRepository.Kind.CODE)
            : switch (type.getValue()) {
              case "code" -> grants.present(visit, tenant, token, TokenRepository.Kind.CODE);
              case "refresh_token" ->
                  grants.present(visit, tenant, token, TokenRepository.Kind.REFRESH);
              default -> Optional.empty();
            };
    return found.map(held -> authorization(token, held)).orElse(null);
  }

  @Override
  public void save(OAuth2Authorization authorization) {
    Grants.Found presented = foundIn(authorization);
    OAuth2AccessToken access =
        authorization.getAccessToken() == null ? null : authorization.getAccessToken().getToken();
    if (presented == null) {
      if (access == null) {
        saveCode(authorization);
      } else {
        require(
            grants.issueOwn(
                tenant, clients.row(authorization.getRegisteredClientId()).orElseThrow(), access));
      }
    } else if (presented.row().kind() == TokenRepository.Kind.ACCESS
        || access == null
        || access.getTokenValue().equals(UNKNOWN)) {
      grants.revoke(tenant, presented.row());
    } else {
      require(
          grants.redeem(
              visit,
              presented,
              access,
              requireNonNull(authorization.getRefreshToken()).getToken()));
    }
  }

  @Override
  public @Nullable OAuth2Authorization findById(String id) {
    throw new IllegalStateException("A grant is found only by one of its tokens");
  }

  @Override
  public void remove(OAuth2Authorization authorization) {
    grants.revoke(tenant, requireNonNull(foundIn(authorization)).row());
  }

  private void saveCode(OAuth2Authorization authorization) {
    OAuth2AuthorizationRequest request =
        requireNonNull(authorization.getAttribute(OAuth2AuthorizationRequest.class.getName()));
    Authentication person = requireNonNull(authorization.getAttribute(Principal.class.getName()));
    StoredSession session = (StoredSession) requireNonNull(person.getCredentials());
    Map<String, String> kept = new HashMap<>();
    if (request.getRedirectUri() != null) {
      kept.put(REDIRECT, request.getRedirectUri());
    }
    for (String name : KEPT) {
      if (request.getAdditionalParameters().get(name) instanceof String value) {
        kept.put(name, value);
      }
    }
    grants.issueCode(
        session,
        request.getClientId(),
        Grant.ofPerson(session, authorization.getAuthorizedScopes(), kept),
        requireNonNull(authorization.getToken(OAuth2AuthorizationCode.class)).getToken());
  }

  private @Nullable OAuth2Authorization authorization(String token, Grants.Found found) {
    RegisteredClient client = clients.findById(found.row().clientId());
    if (client == null) {
      return null;
    }
    Grant grant = found.grant();
    OAuth2Authorization.Builder authorization =
        OAuth2Authorization.withRegisteredClient(client)
            .principalName(found.session().identity().userId())
            .authorizationGrantType(
                grant.session() == null
                    ? AuthorizationGrantType.CLIENT_CREDENTIALS
                    : AuthorizationGrantType.AUTHORIZATION_CODE)
            .authorizedScopes(grant.scopes())
            .attribute(FOUND, found)
            .attribute(Principal.class.getName(), principal(found.session()))
            .attribute(
                OAuth2AuthorizationRequest.class.getName(),
                OAuth2AuthorizationRequest.authorizationCode()
                    .authorizationUri("/")
                    .clientId(client.getClientId())
                    .redirectUri(grant.request().get(REDIRECT))
                    .scopes(grant.scopes())
                    .additionalParameters(new HashMap<String, Object>(grant.request()))
                    .build());
    Instant until = Instant.ofEpochMilli(found.row().expiresAt());
    Instant since =
        Instant.ofEpochMilli(Math.min(found.row().createdAt(), found.row().expiresAt() - 1));
    OAuth2Token presented =
        switch (found.row().kind()) {
          case CODE -> new OAuth2AuthorizationCode(token, since, until);
          case ACCESS ->
              new OAuth2AccessToken(
                  OAuth2AccessToken.TokenType.BEARER, token, since, until, grant.scopes());
          case REFRESH -> {
            authorization.accessToken(
                new OAuth2AccessToken(OAuth2AccessToken.TokenType.BEARER, UNKNOWN, since, until));
            yield new OAuth2RefreshToken(token, since, until);
          }
        };
    return authorization
        .token(
            presented,
            metadata ->
                metadata.put(OAuth2Authorization.Token.CLAIMS_METADATA_NAME, claims.ofToken(found)))
        .build();
  }

  static Authentication principal(StoredSession session) {
    return new PreAuthenticatedAuthenticationToken(session.identity().userId(), session, List.of());
  }

  private static void require(boolean issued) {
    if (!issued) {
      throw new OAuth2AuthenticationException(OAuth2ErrorCodes.INVALID_GRANT);
    }
  }
}
