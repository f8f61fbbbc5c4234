package io.tenantgate.system.redis;

import static io.tenantgate.system.harness.Timing.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.deploy.service.ServiceBuilder;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** A master, two replicas and three Sentinels. */
final class SentinelTopology extends Topology {
  private final List<RedisServer> nodes = new ArrayList<>();
  private final List<RedisServer> sentinels = new ArrayList<>();

  SentinelTopology() {
    super("sentinel");
    RedisServer master = dataNode("node-0", "");
    nodes.add(master);
    for (int i = 1; i < 3; i++) {
      nodes.add(dataNode("node-" + i, "replicaof 127.0.0.1 " + master.port + "\n"));
    }
    master.awaitReplicas(2);
    for (int i = 0; i < 3; i++) {
      RedisServer sentinel =
          new RedisServer(
              this,
              "sentinel-" + i,
              String.format(
                  Locale.ROOT,
                  """
              sentinel monitor main 127.0.0.1 %d 2
              sentinel auth-pass main %s
              sentinel down-after-milliseconds main 2000
              sentinel failover-timeout main 4000
              """,
                  master.port,
                  operatorPassword),
              "--sentinel");
      sentinel.start();
      sentinels.add(sentinel);
    }
  }

  /** Promotes a replica while the master lives on, and takes writes until it is told otherwise. */
  void forceFailover() {
    RedisServer before = masterOf("_");
    eventually(
        () -> assertThat(sentinels.get(0).ask("SENTINEL", "FAILOVER", "main")).isEqualTo("OK"));
    eventually(
        () ->
            assertThat(sentinels)
                .allSatisfy(sentinel -> assertThat(namedBy(sentinel)).isNotSameAs(before)));
  }

  void dropSubscribers() {
    sentinels.forEach(sentinel -> sentinel.ask("CLIENT", "KILL", "TYPE", "pubsub"));
  }

  @Override
  RedisServer masterOf(String hashTag) {
    return namedBy(sentinels.get(0));
  }

  @Override
  ServiceBuilder locate(ServiceBuilder service) {
    return service
        .set("spring.data.redis.sentinel.master", "main")
        .set("spring.data.redis.sentinel.nodes", addresses(sentinels))
        .setPrivately("spring.data.redis.sentinel.password", operatorPassword);
  }

  private RedisServer namedBy(RedisServer sentinel) {
    String address = sentinel.ask("SENTINEL", "GET-MASTER-ADDR-BY-NAME", "main");
    return nodes.stream()
        .filter(node -> address.endsWith("\n" + node.port))
        .findFirst()
        .orElseThrow();
  }
}
