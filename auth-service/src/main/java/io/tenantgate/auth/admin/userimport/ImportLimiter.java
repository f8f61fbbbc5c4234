package io.tenantgate.auth.admin.userimport;

import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.problem.ErrorCode;
import io.tenantgate.common.problem.Refusal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Limits concurrent imports on this service. An import that is still uploading holds a thread and a
 * file but neither of the two run slots, so a slow upload blocks no other tenant.
 */
final class ImportLimiter {
  private static final int MAX_OPEN = 6;
  private static final int MAX_OPEN_PER_TENANT = 2;
  private static final int MAX_RUNNING = 2;

  private final List<TenantId> open = new ArrayList<>();
  private int running;

  /** Refuses as {@code busy} if too many imports are open, or if no run slot is free now. */
  synchronized Place open(TenantId tenant) {
    refuseIf(
        running == MAX_RUNNING
            || open.size() == MAX_OPEN
            || Collections.frequency(open, tenant) == MAX_OPEN_PER_TENANT);
    open.add(tenant);
    return new Place(tenant);
  }

  private static void refuseIf(boolean full) {
    if (full) {
      throw Refusal.retryAfter(ErrorCode.BUSY, 10);
    }
  }

  final class Place implements AutoCloseable {
    private final TenantId tenant;
    private boolean runs;

    private Place(TenantId tenant) {
      this.tenant = tenant;
    }

    /** Call when the file has arrived. Refuses as {@code busy}. */
    void run() {
      synchronized (ImportLimiter.this) {
        refuseIf(running == MAX_RUNNING);
        running++;
        runs = true;
      }
    }

    @Override
    public void close() {
      synchronized (ImportLimiter.this) {
        open.remove(tenant);
        if (runs) {
          running--;
        }
      }
    }
  }
}
