package io.tenantgate.common.name;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Tenant ids as metric labels. Only the first few get their own, so the series stay bounded. */
public final class TenantLabels {
  /** For requests that name no tenant. No tenant id starts with an underscore. */
  public static final String NONE = "_none";

  private static final String OTHER = "_other";

  private final Set<TenantId> labelled = ConcurrentHashMap.newKeySet();
  private final int limit;

  public TenantLabels(int limit) {
    this.limit = limit;
  }

  /** Pass only tenants that exist, or strangers could use the labels up. */
  public String of(@Nullable TenantId tenant) {
    if (tenant == null) {
      return NONE;
    }
    return labelled.contains(tenant) || (labelled.size() < limit && admit(tenant))
        ? tenant.value()
        : OTHER;
  }

  private synchronized boolean admit(TenantId tenant) {
    if (labelled.size() < limit) {
      labelled.add(tenant);
    }
    return labelled.contains(tenant);
  }
}
