package io.tenantgate.system.redis;

import static io.tenantgate.system.harness.Timing.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Extended;
import io.tenantgate.system.harness.Workspace;
import io.tenantgate.system.revocation.Races;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

@Extended
@Isolated("Its failovers need the processor.")
class SentinelIT extends TopologyJourneys<SentinelTopology> {
  @Override
  SentinelTopology newTopology() {
    return new SentinelTopology();
  }

  @Override
  String commonTenant() {
    return "common";
  }

  @Order(3)
  @Test
  void aMasterThatWasReplacedAndStillTakesWritesIsNotBelieved() {
    Client witness = common.addUser("witness").signIn();
    try (Races races = newRaces()) {
      races.beginAll();
      RedisServer old = redis.masterOf("_");
      old.awaitReplicas(2);

      long recoveries = recoveries();
      redis.forceFailover();
      eventually(() -> assertThat(recoveries()).isGreaterThan(recoveries));
      eventually(() -> assertThat(witness.me()).hasStatus(200));
      eventually(() -> common.change("{name: 'Moved'}"));
      races.revokeAll();

      races.assertNothingLateWasAdmitted();
    }
    assertThat(witness.via(second).get("/")).cameFrom(common.app());
  }

  @Order(3)
  @Test
  void aGatewayThatMissedTheAnnouncementFindsTheNewMaster() {
    Client witness = common.addUser("absent").signIn().via(second);
    redis.masterOf("_").awaitReplicas(2);
    second.freeze();
    try {
      redis.dropSubscribers();
      redis.forceFailover();
      redis.masterOf("_").awaitReplicas(2);
    } finally {
      second.thaw();
    }

    eventually(() -> assertThat(witness.get("/")).cameFrom(common.app()));
    eventually(() -> assertThat(witness.me()).hasStatus(200));
  }

  @Order(0)
  @Test
  void theDocumentedRightsAreTheOnesTested() {
    assertThat(Workspace.HOME.resolve("docs/operating/redis.md"))
        .content()
        .contains(Topology.RIGHTS);
  }
}
