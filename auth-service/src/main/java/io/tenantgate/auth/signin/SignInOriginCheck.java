package io.tenantgate.auth.signin;

import io.tenantgate.auth.directory.tenant.StoredTenant;
import io.tenantgate.auth.directory.tenant.Tenants;
import io.tenantgate.auth.foundation.settings.AuthSettings;
import io.tenantgate.auth.foundation.web.Visit;
import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.problem.ErrorCode;
import io.tenantgate.common.problem.Refusal;
import io.tenantgate.common.tenant.Tenant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Refuses a sign-in on a host name, or from a page, that is not for that tenant. */
@Component
public final class SignInOriginCheck {
  private final Tenants tenants;
  private final AuthSettings settings;

  SignInOriginCheck(Tenants tenants, AuthSettings settings) {
    this.tenants = tenants;
    this.settings = settings;
  }

  /** Returns the tenant's document. */
  public Tenant check(Visit visit, @Nullable TenantId id) {
    Tenant tenant = documentOf(id);
    if (visit.hostTenant() != null && !visit.hostTenant().equals(id)) {
      throw Refusal.of(ErrorCode.TENANT_MISMATCH);
    }
    if (TenantId.PLATFORM.equals(id) && settings.barsPlatformFrom(visit.hostTenant())) {
      throw Refusal.of(
          ErrorCode.FORBIDDEN, "The platform's people sign in only on its own host name.");
    }
    if (visit.foreignOrigin() != null && !tenant.cors().allows(visit.foreignOrigin())) {
      throw Refusal.of(ErrorCode.CROSS_ORIGIN);
    }
    return tenant;
  }

  /** An unknown tenant behaves like one with default settings. */
  Tenant documentOf(@Nullable TenantId tenant) {
    return Optional.ofNullable(tenant)
        .flatMap(tenants::find)
        .map(StoredTenant::document)
        .orElseGet(() -> Tenant.named(""));
  }
}
