package io.tenantgate.common.store;

import io.lettuce.core.AbstractRedisClient;
import io.lettuce.core.cluster.RedisClusterClient;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;

/** The Redis client's map of which cluster node serves which keys. */
public final class ClusterMap {
  private final Supplier<AbstractRedisClient> client;
  private final AtomicBoolean asking = new AtomicBoolean();

  public ClusterMap(Supplier<AbstractRedisClient> client) {
    this.client = client;
  }

  /**
   * Refreshes the topology in the background, if Redis is a cluster. A frozen master closes no
   * connection and sends no redirect, so nothing else would find its replacement soon.
   */
  public void doubt() {
    if (client.get() instanceof RedisClusterClient cluster && asking.compareAndSet(false, true)) {
      var unused =
          cluster.refreshPartitionsAsync().whenComplete((done, failure) -> asking.set(false));
    }
  }
}
