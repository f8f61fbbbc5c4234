package io.tenantgate.gateway.limit;

import io.tenantgate.common.name.TenantId;
import io.tenantgate.gateway.settings.GatewaySettings;
import org.springframework.stereotype.Component;
import reactor.core.Disposable;

/** Counts each tenant's WebSockets and event streams on this gateway. */
@Component
public final class OpenStreams {
  private final Concurrency open = new Concurrency();
  private final int limit;

  OpenStreams(GatewaySettings settings) {
    limit = settings.maxStreams();
  }

  /** Disposing of the result releases the slot. Refuses as {@code busy}. */
  public Disposable enter(TenantId tenant) {
    return open.enter(tenant, limit)::run;
  }
}
