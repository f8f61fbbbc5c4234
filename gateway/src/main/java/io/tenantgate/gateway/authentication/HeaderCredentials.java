package io.tenantgate.gateway.authentication;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.tenantgate.common.format.Percent;
import io.tenantgate.common.format.Secrets;
import io.tenantgate.common.http.Network;
import io.tenantgate.common.name.PrincipalName;
import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.name.Username;
import io.tenantgate.common.problem.ErrorCode;
import io.tenantgate.common.problem.Refusal;
import io.tenantgate.common.session.AccessToken;
import io.tenantgate.common.session.ApiKey;
import io.tenantgate.common.session.SignInMethod;
import io.tenantgate.common.store.InternalApi;
import io.tenantgate.gateway.exchange.Exchange;
import io.tenantgate.gateway.settings.GatewaySettings;
import io.tenantgate.gateway.table.RoutingTable;
import io.tenantgate.gateway.table.TenantEntry;
import java.util.Base64;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import org.springframework.util.StringUtils;

/**
 * Finds a credential of ours in a request's headers: Basic, an API key, an access token, or a
 * username from a trusted proxy.
 */
@Component
final class HeaderCredentials {
  private static final String PROXY_SECRET = "X-Tenantgate-Proxy-Secret";

  private final RoutingTable table;
  private final GatewaySettings.PreAuthentication preAuthentication;
  private final List<Network> proxies;

  HeaderCredentials(RoutingTable table, GatewaySettings settings) {
    this.table = table;
    this.preAuthentication = settings.preAuthentication();
    this.proxies = GatewaySettings.networks(preAuthentication.proxies());
  }

  @Nullable AccessToken accessToken(Exchange exchange) {
    String authorization = exchange.header("Authorization");
    if (authorization == null || !StringUtils.startsWithIgnoreCase(authorization, "Bearer ")) {
      return null;
    }
    String token = authorization.substring("Bearer ".length()).strip();
    if (!token.startsWith(AccessToken.PREFIX)) {
      return null;
    }
    exchange.claimAuthorization();
    return AccessToken.parse(token).orElseThrow(HeaderCredentials::wrong);
  }

  InternalApi.@Nullable Credential find(Exchange exchange) {
    String authorization = exchange.header("Authorization");
    InternalApi.Credential credential = null;
    if (authorization != null && StringUtils.startsWithIgnoreCase(authorization, "Basic ")) {
      credential = basic(exchange, authorization.substring("Basic ".length()).strip());
    } else if (authorization != null
        && StringUtils.startsWithIgnoreCase(authorization, "Bearer ")) {
      credential = apiKey(exchange, authorization.substring("Bearer ".length()).strip());
    }
    return credential != null || proxies.isEmpty() ? credential : preAuthenticated(exchange);
  }

  /** Ours if the name starts with an existing tenant's id and {@code #}; else the application's. */
  private InternalApi.@Nullable Credential basic(Exchange exchange, String encoded) {
    String text;
    try {
      text = new String(Base64.getDecoder().decode(encoded), UTF_8);
    } catch (IllegalArgumentException notBase64) {
      return null;
    }
    int colon = text.indexOf(':');
    PrincipalName principal =
        colon < 0 ? null : PrincipalName.parse(text.substring(0, colon)).orElse(null);
    if (principal == null || table.tenant(principal.tenant()) == null) {
      return null;
    }
    exchange.claimAuthorization();
    return allowed(
        SignInMethod.BASIC, principal.tenant(), principal.username(), text.substring(colon + 1));
  }

  private InternalApi.@Nullable Credential apiKey(Exchange exchange, String token) {
    if (!token.startsWith(ApiKey.PREFIX)) {
      return null;
    }
    exchange.claimAuthorization();
    return allowed(
        SignInMethod.API_KEY,
        ApiKey.parse(token).orElseThrow(HeaderCredentials::wrong).tenant(),
        null,
        token);
  }

  /** From any other peer the header is just dropped, like any forged identity header. */
  private InternalApi.@Nullable Credential preAuthenticated(Exchange exchange) {
    List<String> named = exchange.headers().getAll(preAuthentication.header());
    if (named.size() != 1
        || !Network.anyContains(proxies, exchange.source().peer())
        || !Secrets.matchesEither(
            exchange.header(PROXY_SECRET),
            preAuthentication.secret(),
            preAuthentication.previousSecret())) {
      return null;
    }
    PrincipalName principal =
        Percent.decode(new String(named.get(0).getBytes(ISO_8859_1), UTF_8))
            .flatMap(PrincipalName::parse)
            .orElseThrow(HeaderCredentials::wrong);
    return allowed(SignInMethod.PRE_AUTHENTICATED, principal.tenant(), principal.username(), null);
  }

  private InternalApi.Credential allowed(
      SignInMethod method, TenantId tenant, @Nullable Username username, @Nullable String secret) {
    TenantEntry entry = table.tenant(tenant);
    if (entry == null || !method.isAllowedBy(entry.document().signIn())) {
      throw wrong();
    }
    return new InternalApi.Credential(method, tenant, username, secret);
  }

  private static Refusal wrong() {
    return Refusal.of(ErrorCode.BAD_CREDENTIALS);
  }
}
