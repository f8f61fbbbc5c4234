package io.tenantgate.auth.sso.oidc;

import io.tenantgate.auth.foundation.web.Visit;
import io.tenantgate.auth.sso.client.ClientRepository;
import io.tenantgate.auth.sso.client.Issuers;
import io.tenantgate.common.name.TenantId;
import jakarta.servlet.ServletException;
import java.io.IOException;
import java.time.Clock;
import java.util.stream.Stream;
import org.springframework.security.authentication.AuthenticationManager;
import org.springframework.security.authentication.AuthenticationProvider;
import org.springframework.security.oauth2.core.OAuth2AuthenticationException;
import org.springframework.security.oauth2.core.OAuth2ErrorCodes;
import org.springframework.security.oauth2.server.authorization.InMemoryOAuth2AuthorizationConsentService;
import org.springframework.security.oauth2.server.authorization.authentication.ClientSecretAuthenticationProvider;
import org.springframework.security.oauth2.server.authorization.authentication.OAuth2AuthorizationCodeAuthenticationProvider;
import org.springframework.security.oauth2.server.authorization.authentication.OAuth2AuthorizationCodeRequestAuthenticationProvider;
import org.springframework.security.oauth2.server.authorization.authentication.OAuth2AuthorizationCodeRequestAuthenticationValidator;
import org.springframework.security.oauth2.server.authorization.authentication.OAuth2ClientCredentialsAuthenticationProvider;
import org.springframework.security.oauth2.server.authorization.authentication.OAuth2RefreshTokenAuthenticationProvider;
import org.springframework.security.oauth2.server.authorization.authentication.OAuth2TokenRevocationAuthenticationProvider;
import org.springframework.security.oauth2.server.authorization.authentication.PublicClientAuthenticationProvider;
import org.springframework.security.oauth2.server.authorization.context.AuthorizationServerContext;
import org.springframework.security.oauth2.server.authorization.context.AuthorizationServerContextHolder;
import org.springframework.security.oauth2.server.authorization.settings.AuthorizationServerSettings;
import org.springframework.stereotype.Component;

/**
 * The authorization server's authentication providers, built for one tenant and one request. They
 * get no other tenant's data, so no path through the library can reach it.
 */
record TenantServer(
    String issuer,
    TenantClients clients,
    TenantAuthorizations authorizations,
    TokenGenerator tokens)
    implements AuthorizationServerContext {
  private static final AuthorizationServerSettings SETTINGS =
      AuthorizationServerSettings.builder().build();

  /** A step that the library takes. */
  interface Step<T> {
    T run(TenantServer server) throws IOException, ServletException;
  }

  @Component
  static final class Factory {
    private final Issuers issuers;
    private final ClientRepository applications;
    private final Grants grants;
    private final Claims claims;
    private final IssuerKeys keys;
    private final Clock clock;

    Factory(
        Issuers issuers,
        ClientRepository applications,
        Grants grants,
        Claims claims,
        IssuerKeys keys,
        Clock clock) {
      this.issuers = issuers;
      this.applications = applications;
      this.grants = grants;
      this.claims = claims;
      this.keys = keys;
      this.clock = clock;
    }

    <T> T serve(Visit visit, TenantId tenant, Step<T> step) throws IOException, ServletException {
      TenantClients clients = new TenantClients(applications, tenant);
      TenantServer server =
          new TenantServer(
              issuers.at(visit, tenant),
              clients,
              new TenantAuthorizations(grants, clients, claims, visit, tenant),
              new TokenGenerator(keys, claims, tenant, clock.instant()));
      // The library requires this thread-local. Our own code does not read it.
      AuthorizationServerContextHolder.setContext(server);
      try {
        return step.run(server);
      } finally {
        AuthorizationServerContextHolder.resetContext();
      }
    }
  }

  @Override
  public String getIssuer() {
    return issuer;
  }

  @Override
  public AuthorizationServerSettings getAuthorizationServerSettings() {
    return SETTINGS;
  }

  /** Clients belong to the tenant, so users are not asked for consent. */
  AuthenticationProvider authorization() {
    var provider =
        new OAuth2AuthorizationCodeRequestAuthenticationProvider(
            clients, authorizations, new InMemoryOAuth2AuthorizationConsentService());
    // Callback has already checked the redirect URI, before any other validation.
    provider.setAuthenticationValidator(
        OAuth2AuthorizationCodeRequestAuthenticationValidator.DEFAULT_SCOPE_VALIDATOR);
    return provider;
  }

  AuthenticationManager clientAuthentication() {
    ClientSecretAuthenticationProvider bySecret =
        new ClientSecretAuthenticationProvider(clients, authorizations);
    bySecret.setPasswordEncoder(TenantClients.SECRETS);
    return firstOf(
        OAuth2ErrorCodes.INVALID_CLIENT,
        bySecret,
        new PublicClientAuthenticationProvider(clients, authorizations));
  }

  AuthenticationManager operations() {
    return firstOf(
        OAuth2ErrorCodes.UNSUPPORTED_GRANT_TYPE,
        new OAuth2AuthorizationCodeAuthenticationProvider(authorizations, tokens),
        new OAuth2RefreshTokenAuthenticationProvider(authorizations, tokens),
        new OAuth2ClientCredentialsAuthenticationProvider(authorizations, tokens),
        new Introspection(clients, authorizations),
        new OAuth2TokenRevocationAuthenticationProvider(authorizations));
  }

  private static AuthenticationManager firstOf(
      String otherwise, AuthenticationProvider... providers) {
    return request ->
        Stream.of(providers)
            .filter(provider -> provider.supports(request.getClass()))
            .flatMap(provider -> Stream.ofNullable(provider.authenticate(request)))
            .findFirst()
            .orElseThrow(() -> new OAuth2AuthenticationException(otherwise));
  }
}
