package io.tenantgate.common.tenant;

import io.tenantgate.common.name.TenantId;

/**
 * A tenant as gateways receive it.
 *
 * @param epoch only sessions and devices of this epoch count, so raising it ends them all at once.
 *     An id that is deleted and created again never gets an old epoch back.
 */
public record PublishedTenant(TenantId id, long epoch, Tenant document) {}
