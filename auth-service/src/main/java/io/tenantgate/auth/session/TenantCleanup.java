package io.tenantgate.auth.session;

import io.tenantgate.auth.directory.tenant.Revisions;
import io.tenantgate.auth.directory.tenant.Tenants;
import io.tenantgate.auth.foundation.retry.RetryQueue;
import io.tenantgate.auth.foundation.store.RowLocks;
import io.tenantgate.auth.foundation.store.Transactions;
import io.tenantgate.auth.session.TenantCleanupRepository.Job;
import io.tenantgate.auth.session.rememberme.RememberMeTokenRepository;
import io.tenantgate.common.name.TenantId;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.springframework.dao.DataAccessException;
import org.springframework.stereotype.Component;

/**
 * Clears away a tenant's ended epoch, or the whole tenant. Access has already ended with the epoch,
 * so this works in small transactions that hold nobody up. After a crash another service goes on.
 */
@Component
public class TenantCleanup implements RetryQueue<Job> {
  private static final Duration RETRY = Duration.ofSeconds(30);

  private final TenantCleanupRepository rows;
  private final Tenants tenants;
  private final Revisions revisions;
  private final SessionStore sessions;
  private final RememberMeTokenRepository devices;
  private final ClientLoginRepository logins;
  private final Transactions transactions;
  private final Clock clock;

  TenantCleanup(
      TenantCleanupRepository rows,
      Tenants tenants,
      Revisions revisions,
      SessionStore sessions,
      RememberMeTokenRepository devices,
      ClientLoginRepository logins,
      Transactions transactions,
      Clock clock) {
    this.rows = rows;
    this.tenants = tenants;
    this.revisions = revisions;
    this.sessions = sessions;
    this.devices = devices;
    this.logins = logins;
    this.transactions = transactions;
    this.clock = clock;
  }

  /** For the transaction that ends the epoch. */
  public void scheduleSweep(TenantId tenant, long epoch) {
    RowLocks.requireTenant(tenant);
    rows.insert(tenant, new Job(epoch, false, 0));
  }

  /** The same for a deletion, which its caller should then {@link #finishDeletion finish}. */
  public void scheduleDeletion(TenantId tenant, long epoch) {
    RowLocks.requireTenant(tenant);
    rows.insert(tenant, new Job(epoch, true, clock.millis() + RETRY.toMillis()));
  }

  public boolean isDeleting(TenantId tenant) {
    return rows.of(tenant).stream().anyMatch(Job::deletes);
  }

  /** Each step checks under a lock that this is not a new tenant which has taken the id. */
  public void finishDeletion(TenantId tenant) {
    for (String table : TenantCleanupRepository.LARGE_TABLES) {
      repeat(
          () ->
              transactions.get(
                  tenant,
                  () ->
                      rows.continueDeletion(tenant, clock.millis() + RETRY.toMillis())
                          && rows.deleteSome(tenant, table)));
    }
    List<Job> jobs =
        revisions.changeTenant(
            tenant,
            (current, revision) -> {
              if (!isDeleting(tenant)) {
                return List.of();
              }
              List<Job> pending = rows.of(tenant);
              // Refused sign-ins have added events meanwhile, and no foreign key deletes those.
              repeat(() -> rows.deleteSome(tenant, "audit_event"));
              tenants.delete(tenant);
              revision.take();
              return pending;
            });
    try {
      jobs.forEach(job -> sessions.clear(tenant, job.epoch()));
    } catch (DataAccessException e) {
      // These sessions are void, and expire by themselves.
    }
  }

  @Override
  public int workersPerLane() {
    return 1;
  }

  @Override
  public List<String> dueLanes(long now) {
    return rows.tenantsWithDue(now);
  }

  @Override
  public List<Job> due(String tenant, long now) {
    return rows.of(new TenantId(tenant)).stream().filter(job -> job.dueAt() <= now).toList();
  }

  @Override
  public boolean claim(String tenant, Job job, long now) {
    return rows.putOff(new TenantId(tenant), job, now + RETRY.toMillis());
  }

  @Override
  public Result attempt(String lane, Job job) {
    TenantId tenant = new TenantId(lane);
    if (job.deletes()) {
      finishDeletion(tenant);
    } else {
      repeat(() -> logins.endThroughEpoch(tenant, job.epoch()) > 0);
      repeat(() -> devices.purgeThroughEpoch(tenant, job.epoch()) > 0);
      sessions.clear(tenant, job.epoch());
    }
    return Result.FINISHED;
  }

  @Override
  public void remove(String tenant, Job job) {
    rows.remove(new TenantId(tenant), job);
  }

  private static void repeat(BooleanSupplier stepWithMoreToDo) {
    boolean more;
    do {
      more = stepWithMoreToDo.getAsBoolean();
    } while (more);
  }
}
