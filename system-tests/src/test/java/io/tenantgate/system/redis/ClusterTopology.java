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
final class ClusterTopology extends Topology {
  private static final int SLOTS = 16_384;
  private static final int SHARDS = 3;

  private final List<RedisServer> nodes = new ArrayList<>();

  ClusterTopology() {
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

  @Override
  ServiceBuilder locate(ServiceBuilder service) {
    return service.set("spring.data.redis.cluster.nodes", addresses(nodes));
  }
}
