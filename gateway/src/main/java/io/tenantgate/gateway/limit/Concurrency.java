package io.tenantgate.gateway.limit;

import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.problem.ErrorCode;
import io.tenantgate.common.problem.Refusal;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.springframework.stereotype.Component;

/** Counts each tenant's requests under way on this gateway. A tenant with none takes no memory. */
@Component
public final class Concurrency {
  private final Map<TenantId, Integer> underWay = new ConcurrentHashMap<>();

  /** Returns an idempotent action that releases the slot. Refuses as {@code busy}. */
  public Runnable enter(TenantId tenant, int limit) {
    AtomicBoolean left = new AtomicBoolean();
    Runnable leave =
        () -> {
          if (left.compareAndSet(false, true)) {
            underWay.computeIfPresent(tenant, (id, count) -> count == 1 ? null : count - 1);
          }
        };
    if (underWay.merge(tenant, 1, Integer::sum) > limit) {
      leave.run();
      throw Refusal.of(ErrorCode.BUSY);
    }
    return leave;
  }
}
