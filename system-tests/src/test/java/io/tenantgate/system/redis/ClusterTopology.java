package io.tenantgate.system.redis;

import static io.tenantgate.system.harness.Timing.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.deploy.process.Ports;
import io.tenantgate.deploy.service.ServiceBuilder;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Three masters with a replica each. */
public final class ClusterTopology extends Topology {
  private static final int SLOTS = 16_384;
  private static final int SHARDS = 3;

  private final List<RedisServer> nodes = new ArrayList<>();

  public ClusterTopology() {
    super("cluster");
    for (int i = 0; i < 2 * SHARDS; i++) {
      int busPort = Ports.free();
      RedisServer node =
          dataNode(
              "node-" + i,
              String.format(
                  Locale.ROOT,
                  """
              cluster-enabled yes
              tls-cluster yes
              cluster-port %d
              cluster-node-timeout 2000
              cluster-replica-validity-factor 0
              """,
                  busPort));
      if (i < SHARDS) {
        node.ask("CLUSTER", "ADDSLOTSRANGE", i * SLOTS / SHARDS, (i + 1) * SLOTS / SHARDS - 1);
        node.ask("CLUSTER", "SET-CONFIG-EPOCH", i + 1);
      }
      nodes.forEach(earlier -> earlier.ask("CLUSTER", "MEET", Ports.LOOPBACK, node.port, busPort));
      nodes.add(node);
    }
    for (int i = 0; i < SHARDS; i++) {
      RedisServer replica = nodes.get(SHARDS + i);
      String master = nodes.get(i).ask("CLUSTER", "MYID");
      eventually(() -> assertThat(replica.ask("CLUSTER", "REPLICATE", master)).isEqualTo("OK"));
    }
    nodes.forEach(
        node ->
            eventually(() -> assertThat(node.ask("CLUSTER", "INFO")).contains("cluster_state:ok")));
  }

  /** For the cluster as it was made, before any failover. */
  @Override
  RedisServer masterOf(String hashTag) {
    int slot = Integer.parseInt(nodes.get(0).ask("CLUSTER", "KEYSLOT", hashTag));
    return nodes.get(
        IntStream.range(0, SHARDS)
            .filter(i -> slot < (i + 1) * SLOTS / SHARDS)
            .findFirst()
            .orElseThrow());
  }

  public List<String> publishedPools() {
    return masterOf("_").ask("HKEYS", "tg:{_}:pools").lines().toList();
  }

  /**
   * Starts to move a hash tag's slot to another master, with none or every second of its keys. The
   * result finishes the move, and then moves the slot back.
   */
  public Runnable beginMoving(String hashTag, boolean partly) {
    RedisServer from = masterOf(hashTag);
    RedisServer to = nodes.get((nodes.indexOf(from) + 1) % SHARDS);
    String slot = from.ask("CLUSTER", "KEYSLOT", hashTag);
    open(slot, from, to);
    List<String> keys = keysIn(slot, from);
    for (int i = 0; partly && i < keys.size(); i += 2) {
      migrate(keys.get(i), from, to);
    }
    return () -> {
      finish(slot, from, to);
      open(slot, to, from);
      finish(slot, to, from);
    };
  }

  private static void open(String slot, RedisServer from, RedisServer to) {
    assertThat(to.ask("CLUSTER", "SETSLOT", slot, "IMPORTING", from.ask("CLUSTER", "MYID")))
        .isEqualTo("OK");
    assertThat(from.ask("CLUSTER", "SETSLOT", slot, "MIGRATING", to.ask("CLUSTER", "MYID")))
        .isEqualTo("OK");
  }

  private void finish(String slot, RedisServer from, RedisServer to) {
    keysIn(slot, from).forEach(key -> migrate(key, from, to));
    String owner = to.ask("CLUSTER", "MYID");
    for (RedisServer master : List.of(to, from)) {
      assertThat(master.ask("CLUSTER", "SETSLOT", slot, "NODE", owner)).isEqualTo("OK");
    }
    nodes
        .subList(0, SHARDS)
        .forEach(master -> master.ask("CLUSTER", "SETSLOT", slot, "NODE", owner));
    // The next move must win against this one, so every master has to know its epoch.
    String epoch = to.ask("CLUSTER", "BUMPEPOCH").replaceAll("\\D", "");
    eventually(
        () -> assertThat(from.ask("CLUSTER", "INFO")).contains("cluster_current_epoch:" + epoch));
  }

  private static List<String> keysIn(String slot, RedisServer node) {
    return node.ask("CLUSTER", "GETKEYSINSLOT", slot, 10_000).lines().sorted().toList();
  }

  private void migrate(String key, RedisServer from, RedisServer to) {
    assertThat(from.ask("MIGRATE", Ports.LOOPBACK, to.port, key, 0, 5000, "AUTH", operatorPassword))
        .isIn("OK", "NOKEY");
  }

  @Override
  ServiceBuilder locate(ServiceBuilder service) {
    return service.set("spring.data.redis.cluster.nodes", addresses(nodes));
  }
}
