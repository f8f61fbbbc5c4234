package io.tenantgate.auth.sso.oidc;

import io.tenantgate.auth.sso.client.Client;
import io.tenantgate.auth.sso.client.ClientProtocol;
import io.tenantgate.auth.sso.client.ClientRepository;
import io.tenantgate.common.format.Secrets;
import io.tenantgate.common.name.TenantId;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.security.crypto.password.PasswordEncoder;
import org.springframework.security.oauth2.core.AuthorizationGrantType;
import org.springframework.security.oauth2.core.ClientAuthenticationMethod;
import org.springframework.security.oauth2.server.authorization.client.RegisteredClient;
import org.springframework.security.oauth2.server.authorization.client.RegisteredClientRepository;
import org.springframework.security.oauth2.server.authorization.settings.ClientSettings;
import org.springframework.security.oauth2.server.authorization.settings.OAuth2TokenFormat;
import org.springframework.security.oauth2.server.authorization.settings.TokenSettings;

/** One tenant's OIDC clients in the library's form, for one request. */
final class TenantClients implements RegisteredClientRepository {
  static final List<String> STANDARD_SCOPES = List.of("openid", "profile", "email");

  /** Secrets are 256 random bits that we generate, so a plain hash protects them. */
  static final PasswordEncoder SECRETS =
      new PasswordEncoder() {
        @Override
        public @Nullable String encode(@Nullable CharSequence secret) {
          return secret == null ? null : Secrets.digest(secret.toString());
        }

        @Override
        public boolean matches(@Nullable CharSequence secret, @Nullable String hash) {
          return Secrets.matches(encode(secret), hash);
        }
      };

  private final ClientRepository clients;
  private final TenantId tenant;
  private final Map<String, Optional<ClientRepository.Row>> read = new HashMap<>();

  TenantClients(ClientRepository clients, TenantId tenant) {
    this.clients = clients;
    this.tenant = tenant;
  }

  /** Cached from the first lookup in this request. */
  Optional<ClientRepository.Row> row(String id) {
    return read.computeIfAbsent(id, unread -> clients.find(tenant, id, ClientProtocol.OIDC));
  }

  @Override
  public @Nullable RegisteredClient findById(String id) {
    return row(id).map(TenantClients::registered).orElse(null);
  }

  @Override
  public @Nullable RegisteredClient findByClientId(String id) {
    return findById(id);
  }

  @Override
  public void save(RegisteredClient client) {
    throw new IllegalStateException("Only the admin API registers applications");
  }

  private static RegisteredClient registered(ClientRepository.Row row) {
    Client application = row.read();
    RegisteredClient.Builder client =
        RegisteredClient.withId(row.clientId())
            .clientId(row.clientId())
            .redirectUris(uris -> uris.addAll(application.redirectUris()))
            .scopes(
                scopes -> {
                  scopes.addAll(STANDARD_SCOPES);
                  // This scope has no effect, but clients that ask for it repeat it when they
                  // refresh.
                  scopes.add("offline_access");
                  scopes.addAll(application.scopes());
                })
            .clientSettings(
                ClientSettings.builder()
                    .requireProofKey(application.pkce())
                    .requireAuthorizationConsent(false)
                    .build())
            .tokenSettings(
                TokenSettings.builder()
                    .reuseRefreshTokens(false)
                    .accessTokenFormat(OAuth2TokenFormat.REFERENCE)
                    .authorizationCodeTimeToLive(Duration.ofMinutes(1))
                    .build());
    if (row.secretHash() == null) {
      client.clientAuthenticationMethod(ClientAuthenticationMethod.NONE);
    } else {
      client
          .clientSecret(row.secretHash())
          .clientAuthenticationMethod(ClientAuthenticationMethod.CLIENT_SECRET_BASIC)
          .clientAuthenticationMethod(ClientAuthenticationMethod.CLIENT_SECRET_POST);
    }
    if (!application.redirectUris().isEmpty()) {
      client
          .authorizationGrantType(AuthorizationGrantType.AUTHORIZATION_CODE)
          .authorizationGrantType(AuthorizationGrantType.REFRESH_TOKEN);
    }
    if (application.clientCredentials()) {
      client.authorizationGrantType(AuthorizationGrantType.CLIENT_CREDENTIALS);
    }
    return client.build();
  }
}
