package io.tenantgate.auth.foundation.store;

import static java.util.Objects.requireNonNull;

import io.lettuce.core.RedisException;
import io.tenantgate.common.store.Change;
import io.tenantgate.common.store.RedisConnections;
import io.tenantgate.common.store.RedisKeys;
import io.tenantgate.common.store.Sentinels;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.springframework.data.redis.connection.ClusterSlotHashUtil;
import org.springframework.data.redis.connection.RedisClusterConnection;
import org.springframework.data.redis.connection.RedisClusterNode;
import org.springframework.data.redis.connection.lettuce.LettuceConnectionFactory;
import org.springframework.data.redis.core.StringRedisTemplate;
import org.springframework.stereotype.Component;

/**
 * Tracks which Redis masters are trusted. One that has restarted or been promoted may have lost
 * writes, so it is not trusted until an auth service has replayed the revocations on it.
 */
@Component
public final class RedisNodes {
  private static final Script NODES = new Script("nodes");
  private static final Script LOCATE = new Script("locate");
  private static final Script VOUCH = new Script("vouch");

  /** The masters recorded as trusted at the time of the query, and the node that replied. */
  private record Reading(String trusted, String answeredBy, long askedAt) {}

  private final StringRedisTemplate redis;
  private final LettuceConnectionFactory connections;
  private final Sentinels sentinels;
  private volatile Reading latest = new Reading("", "none", System.nanoTime());
  private final RedisConnections open;

  RedisNodes(
      StringRedisTemplate redis,
      LettuceConnectionFactory connections,
      Sentinels sentinels,
      RedisConnections open) {
    this.redis = redis;
    this.connections = connections;
    this.sentinels = sentinels;
    this.open = open;
  }

  public boolean canFailOver() {
    return sentinels.areUsed() || connections.isClusterAware();
  }

  /**
   * Fails on a master that has been replaced. Success after a commit guarantees that the next
   * master's recovery will find that commit in MySQL. In a cluster, an old master stops serving by
   * itself.
   */
  public void requireMaster() {
    if (sentinels.areUsed()) {
      read();
    }
  }

  /** Reads from the node that holds the key, and fails unless that node is trusted. */
  public <T> Optional<T> readIfTrusted(String key, Supplier<Optional<T>> reading) {
    Reading known = latest;
    for (int attempt = 0; attempt < 2; attempt++) {
      if (attempt > 0 || System.nanoTime() - known.askedAt > Change.LEASE.toNanos() * 9 / 10) {
        known = read();
      }
      Optional<T> value = reading.get();
      if (value.isEmpty()
          || (known.trusted.contains(known.answeredBy) && known.trusted.contains(nodeOf(key)))) {
        return value;
      }
    }
    throw new RedisException("Redis is being checked after a restart or a failover");
  }

  /** The masters that are trusted; empty in a new or flushed Redis. */
  public String trusted() {
    return read().trusted;
  }

  /** The current masters. */
  public String current() {
    TreeSet<String> nodes = new TreeSet<>();
    nodes.add(nodeOf(RedisKeys.NODES));
    if (connections.isClusterAware()) {
      nodes.addAll(clusterMasters());
    }
    if (nodes.contains("replica")) {
      open.reopen();
      throw new RedisException("The services must be connected to a master, not to a replica");
    }
    return String.join(",", nodes);
  }

  public void vouchFor(String nodes) {
    VOUCH.run(redis, List.of(RedisKeys.NODES, RedisKeys.FEED), nodes);
  }

  private Reading read() {
    long askedAt = System.nanoTime();
    List<String> answer = NODES.run(redis, List.of(RedisKeys.NODES), sentinels.master());
    if (answer.isEmpty()) {
      throw new RedisException("The Sentinels name another master than the connected one");
    }
    Reading reading = new Reading(answer.get(0), answer.get(1), askedAt);
    latest = reading;
    return reading;
  }

  private String nodeOf(String key) {
    return LOCATE.run(redis, List.of(key)).get(0);
  }

  /**
   * Asks each master by a key, so that a redirect leads to whichever node serves it now. A slot
   * that is moving redirects too, so each is also asked by address.
   */
  private List<String> clusterMasters() {
    List<String> masters = new ArrayList<>();
    try (RedisClusterConnection cluster = connections.getClusterConnection()) {
      for (RedisClusterNode node : cluster.clusterGetNodes()) {
        if (node.isMaster() && !node.getSlotRange().getSlots().isEmpty()) {
          masters.add(nodeOf(keyOf(node)));
          if (node.isConnected() && !node.isMarkedAsFail()) {
            Properties info = requireNonNull(cluster.serverCommands().info(node, "replication"));
            if ("master".equals(info.getProperty("role"))) {
              masters.add(info.getProperty("master_replid", "unknown"));
            }
          }
        }
      }
    }
    return masters;
  }

  private static String keyOf(RedisClusterNode node) {
    int key = 0;
    while (!node.servesSlot(ClusterSlotHashUtil.calculateSlot("tg:" + key))) {
      key++;
    }
    return "tg:" + key;
  }
}
