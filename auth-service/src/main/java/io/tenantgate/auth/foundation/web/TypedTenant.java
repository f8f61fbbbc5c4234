package io.tenantgate.auth.foundation.web;

import io.tenantgate.common.format.InvalidValue;
import io.tenantgate.common.name.TenantId;
import java.util.function.Function;

/**
 * The field {@code tenant} as a visitor types it. On a tenant's own host name it may be left out.
 */
public final class TypedTenant {
  private TypedTenant() {}

  public static TenantId read(Fields fields, Visit visit) {
    Function<String, TenantId> parser =
        text -> TenantId.typed(text).orElseThrow(() -> new InvalidValue("tenant_id"));
    return visit.hostTenant() == null
        ? fields.required("tenant", parser, TenantId.PLATFORM)
        : fields.optional("tenant", parser).orElse(visit.hostTenant());
  }
}
