package io.tenantgate.auth.sso.oidc;

import org.jspecify.annotations.Nullable;
import org.springframework.security.authentication.AuthenticationProvider;
import org.springframework.security.core.Authentication;
import org.springframework.security.oauth2.server.authorization.OAuth2TokenIntrospection;
import org.springframework.security.oauth2.server.authorization.authentication.OAuth2TokenIntrospectionAuthenticationProvider;
import org.springframework.security.oauth2.server.authorization.authentication.OAuth2TokenIntrospectionAuthenticationToken;

/**
 * Any client of the tenant may be the resource server for an access token. A refresh token is good
 * only for the client that holds it, so for any other it is not active (RFC 7662, 2.2).
 */
final class Introspection implements AuthenticationProvider {
  private final AuthenticationProvider library;

  Introspection(TenantClients clients, TenantAuthorizations authorizations) {
    this.library = new OAuth2TokenIntrospectionAuthenticationProvider(clients, authorizations);
  }

  @Override
  public @Nullable Authentication authenticate(Authentication request) {
    Authentication answer = library.authenticate(request);
    if (answer instanceof OAuth2TokenIntrospectionAuthenticationToken found
        && found.getToken().startsWith(TokenGenerator.REFRESH_PREFIX)
        && found.getPrincipal() instanceof Authentication caller
        && !caller.getName().equals(found.getTokenClaims().getClientId())) {
      return new OAuth2TokenIntrospectionAuthenticationToken(
          found.getToken(), caller, OAuth2TokenIntrospection.builder().build());
    }
    return answer;
  }

  @Override
  public boolean supports(Class<?> request) {
    return library.supports(request);
  }
}
