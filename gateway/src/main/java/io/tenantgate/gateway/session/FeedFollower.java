package io.tenantgate.gateway.session;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.micrometer.core.instrument.MeterRegistry;
import io.tenantgate.common.format.Secrets;
import io.tenantgate.common.name.PrincipalName;
import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.session.SessionId;
import io.tenantgate.common.store.Change;
import io.tenantgate.common.store.ClusterMap;
import io.tenantgate.common.store.Lua;
import io.tenantgate.common.store.RedisKeys;
import io.tenantgate.common.store.Sentinels;
import io.tenantgate.gateway.table.RoutingTable;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.SmartLifecycle;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.data.redis.core.ReactiveStringRedisTemplate;
import org.springframework.data.redis.core.StringRedisTemplate;
import org.springframework.data.redis.core.script.RedisScript;
import org.springframework.stereotype.Component;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Schedulers;

/** Reads the change feed on a thread of its own, applies it, and so renews the lease. */
@Component
final class FeedFollower implements SmartLifecycle {
  private static final Logger LOG = LoggerFactory.getLogger(FeedFollower.class);
  private static final RedisScript<?> RENEW = RedisScript.of(Lua.source("renew"), List.class);
  private static final Duration INTERVAL = Duration.ofMillis(200);

  private final String gatewayId = Secrets.random128();
  private final Semaphore wake = new Semaphore(0);
  private final Thread thread = new Thread(this::run, "tenantgate-feed");
  private final StringRedisTemplate redis;
  private final ReactiveStringRedisTemplate reactive;
  private final RoutingTable table;
  private final SessionCache sessions;
  private final Lease lease;
  private final Sentinels sentinels;
  private final ClusterMap cluster;
  private volatile boolean running;

  /** The last entry applied. */
  private String position = "0-0";

  FeedFollower(
      StringRedisTemplate redis,
      ReactiveStringRedisTemplate reactive,
      RoutingTable table,
      SessionCache sessions,
      Lease lease,
      Sentinels sentinels,
      ClusterMap cluster,
      MeterRegistry meters) {
    this.cluster = cluster;
    this.sentinels = sentinels;
    this.redis = redis;
    this.reactive = reactive;
    this.table = table;
    this.sessions = sessions;
    this.lease = lease;
    meters.gauge("tenantgate.lease.valid", lease, held -> held.isValid() ? 1 : 0);
  }

  @Override
  public void start() {
    running = true;
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void stop() {
    running = false;
    wake.release();
    try {
      thread.join(3000);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public boolean isRunning() {
    return running;
  }

  /** Stops after the web server has drained, and before the Redis connection closes. */
  @Override
  public int getPhase() {
    return 1000;
  }

  private void run() {
    // Announcements only avoid waiting for the next poll, so losing one does no harm.
    Disposable announcements =
        Flux.defer(() -> reactive.listenToChannel(RedisKeys.FEED))
            .subscribeOn(Schedulers.boundedElastic())
            .retryWhen(reactor.util.retry.Retry.fixedDelay(Long.MAX_VALUE, Duration.ofSeconds(1)))
            .subscribe(message -> wake.release());
    try {
      follow();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      announcements.dispose();
      lease.giveUp();
    }
  }

  private void follow() throws InterruptedException {
    boolean failing = false;
    while (running) {
      boolean again = false;
      try {
        again = renew();
        if (failing) {
          LOG.info("Redis answers again");
        }
        failing = false;
      } catch (RuntimeException e) {
        lease.fail();
        cluster.doubt();
        if (!failing) {
          LOG.warn(
              "Redis cannot be used; private paths get 503 until it can: {}",
              NestedExceptionUtils.getMostSpecificCause(e).toString());
        }
        failing = true;
      }
      if (!again && wake.tryAcquire(INTERVAL.toMillis(), TimeUnit.MILLISECONDS)) {
        wake.drainPermits();
      }
    }
  }

  /** Returns true if something was applied, which the next call acknowledges. */
  private boolean renew() {
    long askedAt = System.nanoTime();
    Object reply =
        redis.execute(
            RENEW,
            List.of(RedisKeys.FEED, RedisKeys.LEASES, RedisKeys.NODES),
            gatewayId,
            position,
            Long.toString(Change.LEASE.toMillis()),
            sentinels.master());
    List<String> answer = ((List<?>) requireNonNull(reply)).stream().map(String::valueOf).toList();
    if (answer.isEmpty()) {
      throw new IllegalStateException(
          "No auth service has checked this Redis since it started or took over");
    }
    List<Change> changes = answer.stream().skip(1).map(Change::parse).toList();
    apply(changes);
    position = answer.get(0);
    lease.grant(askedAt);
    return !changes.isEmpty();
  }

  private void apply(List<Change> changes) {
    Set<PrincipalName> principals = new HashSet<>();
    for (Change change : changes) {
      switch (change.kind()) {
        case SESSION -> sessions.forget(SessionId.of(change.subject()));
        case PRINCIPAL -> principals.add(PrincipalName.of(change.subject()));
        case TENANT -> table.reloadTenant(new TenantId(change.subject()));
        case POOL -> table.reloadPool(change.subject());
        case EVERYTHING -> {
          cluster.doubt();
          // Connects the client that requests use, so that none of them has to block for it.
          reactive.hasKey(RedisKeys.FEED).block();
          sessions.startOver(requireNonNullElse(redis.opsForValue().get(RedisKeys.NODES), ""));
          table.reloadAll();
        }
      }
    }
    sessions.forget(principals);
  }
}
