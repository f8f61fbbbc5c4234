package io.tenantgate.auth.directory.tenant;

import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.tenant.PublishedTenant;
import io.tenantgate.common.tenant.Tenant;
import java.time.Instant;

/** A tenant's row. {@code revision} is its ETag. */
public record StoredTenant(
    TenantId id, long epoch, long revision, Tenant document, Instant createdAt) {
  public PublishedTenant published() {
    return new PublishedTenant(id, epoch, document);
  }
}
