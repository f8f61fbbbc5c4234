package io.tenantgate.auth.sso.client;

import io.tenantgate.auth.directory.tenant.Tenants;
import io.tenantgate.auth.foundation.settings.AuthSettings;
import io.tenantgate.auth.foundation.web.Visit;
import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.problem.ErrorCode;
import io.tenantgate.common.problem.Refusal;
import org.springframework.stereotype.Component;

/** One issuer for each tenant, on the public URL and nowhere else. */
@Component
public final class Issuers {
  public static final String PATH = "/auth/t/{tenant}";

  private final Tenants tenants;
  private final AuthSettings settings;

  Issuers(Tenants tenants, AuthSettings settings) {
    this.tenants = tenants;
    this.settings = settings;
  }

  public String of(TenantId tenant) {
    return settings.publicOrigin() + "/auth/t/" + tenant;
  }

  /** The issuer that a request has come to. Refuses if there is none there. */
  public String at(Visit visit, TenantId tenant) {
    if (tenant.isPlatform() || visit.hostTenant() != null) {
      throw Refusal.of(ErrorCode.NOT_FOUND);
    }
    return of(tenants.get(tenant).id());
  }
}
