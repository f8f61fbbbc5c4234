package io.tenantgate.auth.sso.oidc;

import static java.util.Objects.requireNonNull;

import io.tenantgate.common.format.Secrets;
import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.session.AccessToken;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.springframework.security.oauth2.core.OAuth2AccessToken;
import org.springframework.security.oauth2.core.OAuth2AuthenticationException;
import org.springframework.security.oauth2.core.OAuth2ErrorCodes;
import org.springframework.security.oauth2.core.OAuth2RefreshToken;
import org.springframework.security.oauth2.core.OAuth2Token;
import org.springframework.security.oauth2.jwt.Jwt;
import org.springframework.security.oauth2.server.authorization.OAuth2TokenType;
import org.springframework.security.oauth2.server.authorization.token.OAuth2TokenContext;
import org.springframework.security.oauth2.server.authorization.token.OAuth2TokenGenerator;

/** Generates the tokens of a response. None outlasts the session that it belongs to. */
final class TokenGenerator implements OAuth2TokenGenerator<OAuth2Token> {
  static final String REFRESH_PREFIX = "tgr_";

  private static final Duration LIFETIME = Duration.ofMinutes(5);

  private final IssuerKeys keys;
  private final Claims claims;
  private final TenantId tenant;
  private final Instant now;

  TokenGenerator(IssuerKeys keys, Claims claims, TenantId tenant, Instant now) {
    this.keys = keys;
    this.claims = claims;
    this.tenant = tenant;
    this.now = now;
  }

  @Override
  public OAuth2Token generate(OAuth2TokenContext context) {
    Grants.Found found = TenantAuthorizations.foundIn(context.getAuthorization());
    Instant last = found == null ? Instant.MAX : Instant.ofEpochMilli(found.session().notAfter());
    if (!last.isAfter(now)) {
      throw new OAuth2AuthenticationException(OAuth2ErrorCodes.INVALID_GRANT);
    }
    Instant soon = Collections.min(List.of(last, now.plus(LIFETIME)));
    if (OAuth2TokenType.ACCESS_TOKEN.equals(context.getTokenType())) {
      return new OAuth2AccessToken(
          OAuth2AccessToken.TokenType.BEARER,
          new AccessToken(tenant, Secrets.random256()).value(),
          now,
          soon);
    }
    if (OAuth2TokenType.REFRESH_TOKEN.equals(context.getTokenType())) {
      return new OAuth2RefreshToken(REFRESH_PREFIX + Secrets.random256(), now, last);
    }
    Map<String, Object> content = claims.ofIdToken(requireNonNull(found), now, soon);
    return new Jwt(keys.sign(tenant, "JWT", content), now, soon, Map.of("alg", "RS256"), content);
  }
}
