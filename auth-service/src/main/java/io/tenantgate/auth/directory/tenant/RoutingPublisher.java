package io.tenantgate.auth.directory.tenant;

import static java.util.Objects.requireNonNullElse;

import io.tenantgate.auth.foundation.store.Script;
import io.tenantgate.auth.foundation.store.Transactions;
import io.tenantgate.common.format.Secrets;
import io.tenantgate.common.format.StoredJson;
import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.problem.ErrorCode;
import io.tenantgate.common.problem.Refusal;
import io.tenantgate.common.store.Change;
import io.tenantgate.common.store.RedisKeys;
import io.tenantgate.common.tenant.PublishedTenant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.data.redis.core.StringRedisTemplate;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/**
 * Keeps the routing table in Redis at MySQL's revision. Each step is a compare-and-swap on the
 * revision, so any number of auth services may try at once and a late write cannot undo a newer
 * one.
 */
@Component
public class RoutingPublisher {
  private static final Logger LOG = LoggerFactory.getLogger(RoutingPublisher.class);
  private static final Script PUBLISH = new Script("publish");
  private static final int ATTEMPTS = 20;
  private static final List<String> KEYS =
      List.of(
          RedisKeys.REVISION,
          RedisKeys.TENANTS,
          RedisKeys.POOLS,
          RedisKeys.FEED,
          RedisKeys.TABLE_LOG,
          RedisKeys.TABLE_LOG_EXTENT);

  private final StringRedisTemplate redis;
  private final RevisionRepository revisions;
  private final Tenants tenants;
  private final PoolRepository pools;
  private final Transactions transactions;
  private boolean failing;

  RoutingPublisher(
      StringRedisTemplate redis,
      RevisionRepository revisions,
      Tenants tenants,
      PoolRepository pools,
      Transactions transactions) {
    this.redis = redis;
    this.revisions = revisions;
    this.tenants = tenants;
    this.pools = pools;
    this.transactions = transactions;
  }

  /** The tenant as gateways have it, so that sessions can be checked while MySQL is down. */
  public Optional<PublishedTenant> tenant(TenantId tenant) {
    return Optional.ofNullable(
            redis.<String, String>opsForHash().get(RedisKeys.TENANTS, tenant.value()))
        .flatMap(json -> StoredJson.tryRead(json, PublishedTenant.class))
        .or(() -> tenants.find(tenant).map(StoredTenant::published));
  }

  /** Repairs the table after a crash between the MySQL and Redis writes, or Redis data loss. */
  @Scheduled(fixedDelay = 500)
  void heal() {
    try {
      long revision = revision();
      if (revision != revisions.current() || !isLoggedThrough(revision)) {
        catchUp();
      } else if (isEvicted() && revision == revisions.current()) {
        LOG.warn("Redis has evicted the routing table; writing it again");
        transactions.snapshot(() -> rebuild(revision));
      }
      failing = false;
    } catch (RuntimeException e) {
      if (!failing) {
        LOG.warn(
            "Cannot compare the routing table with MySQL; trying on: {}",
            NestedExceptionUtils.getMostSpecificCause(e).toString());
      }
      failing = true;
    }
  }

  private boolean isEvicted() {
    return !redis.opsForHash().hasKey(RedisKeys.TENANTS, TenantId.PLATFORM.value())
        || (!Boolean.TRUE.equals(redis.hasKey(RedisKeys.POOLS)) && pools.total() > 0);
  }

  private boolean isLoggedThrough(long revision) {
    return requireNonNullElse(redis.opsForValue().get(RedisKeys.TABLE_LOG_EXTENT), "")
        .endsWith(" " + revision);
  }

  long revision() {
    return Long.parseLong(requireNonNullElse(redis.opsForValue().get(RedisKeys.REVISION), "0"));
  }

  /** Returns once Redis has, and its feed names, everything that was committed before the call. */
  public void catchUp() {
    long wanted = revisions.current();
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      long from = revision();
      if (attempt > 0 && from >= wanted && from <= revisions.current()) {
        return;
      }
      List<Object> step = transactions.snapshot(() -> step(from));
      List<String> entry =
          step.isEmpty()
              ? transactions.snapshot(() -> rebuild(from))
              : PUBLISH.run(redis, KEYS, step);
      if (!entry.isEmpty()) {
        return;
      }
    }
    throw Refusal.of(ErrorCode.BUSY);
  }

  /** Empty if MySQL's change log no longer goes back to that revision. */
  private List<Object> step(long from) {
    long to = revisions.current();
    List<RevisionRepository.Row> missed = revisions.since(from);
    if (from == 0 || missed.size() != to - from) {
      return List.of();
    }
    List<Object> step = new ArrayList<>(List.of(from, to, Secrets.random128()));
    missed.forEach(change -> step.addAll(List.of(change.kind(), change.name(), document(change))));
    return step;
  }

  private List<String> rebuild(long from) {
    long to = revisions.current();
    RoutingTableRebuild table = new RoutingTableRebuild(redis, from);
    pools
        .list("", Integer.MAX_VALUE)
        .forEach(pool -> table.add(Change.Kind.POOL, pool.name(), pool.document()));
    tenants.forEach(
        tenant -> table.add(Change.Kind.TENANT, tenant.id(), StoredJson.write(tenant.published())));
    return table.finish(to);
  }

  private String document(RevisionRepository.Row change) {
    return change.kind().equals(Change.Kind.POOL.name())
        ? pools.find(change.name()).map(PoolRepository.Row::document).orElse("")
        : tenants
            .find(new TenantId(change.name()))
            .map(tenant -> StoredJson.write(tenant.published()))
            .orElse("");
  }
}
