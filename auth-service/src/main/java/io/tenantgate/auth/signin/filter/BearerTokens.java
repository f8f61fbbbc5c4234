package io.tenantgate.auth.signin.filter;

import io.tenantgate.auth.directory.tenant.Tenants;
import io.tenantgate.auth.directory.user.ApiKeyRepository;
import io.tenantgate.auth.directory.user.ReservedNames;
import io.tenantgate.auth.foundation.authorization.Caller;
import io.tenantgate.auth.foundation.settings.AuthSettings;
import io.tenantgate.auth.foundation.web.Visit;
import io.tenantgate.common.format.Secrets;
import io.tenantgate.common.name.PrincipalName;
import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.name.Username;
import io.tenantgate.common.problem.ErrorCode;
import io.tenantgate.common.problem.Refusal;
import io.tenantgate.common.session.ApiKey;
import io.tenantgate.common.session.SignInMethod;
import io.tenantgate.common.tenant.Tenant;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import org.springframework.stereotype.Component;

/** The configured admin token, and tenants' API keys. */
@Component
final class BearerTokens {
  private static final String ADMIN_TOKEN = ReservedNames.ADMIN_TOKEN;

  private final AuthSettings settings;
  private final ApiKeyRepository keys;
  private final Tenants tenants;
  private final Clock clock;

  BearerTokens(AuthSettings settings, ApiKeyRepository keys, Tenants tenants, Clock clock) {
    this.settings = settings;
    this.keys = keys;
    this.tenants = tenants;
    this.clock = clock;
  }

  Optional<Caller> identify(String token, Visit visit) {
    if (Secrets.matchesEither(token, settings.adminToken(), settings.previous().adminToken())) {
      return Optional.of(
          new Caller(
              new PrincipalName(TenantId.PLATFORM, new Username(ADMIN_TOKEN)),
              ADMIN_TOKEN,
              List.of(Caller.ADMIN),
              ADMIN_TOKEN,
              null,
              visit));
    }
    return ApiKey.parse(token)
        .flatMap(
            presented ->
                keys.find(presented.tenant(), presented.id())
                    .filter(key -> key.accepts(presented, clock.instant()))
                    .map(key -> caller(presented.tenant(), key, visit)));
  }

  private Caller caller(TenantId tenant, ApiKeyRepository.Row key, Visit visit) {
    if (tenants.get(tenant).document().status() == Tenant.Status.SUSPENDED) {
      throw Refusal.of(ErrorCode.TENANT_SUSPENDED);
    }
    return new Caller(
        new PrincipalName(tenant, key.username()),
        key.keyId(),
        key.roleList(),
        SignInMethod.API_KEY.text(),
        null,
        visit);
  }
}
