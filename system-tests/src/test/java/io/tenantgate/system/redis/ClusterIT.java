package io.tenantgate.system.redis;

import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.deploy.service.Service;
import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Extended;
import io.tenantgate.system.harness.User;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Extended
@Isolated("Its failovers need the processor.")
class ClusterIT extends TopologyJourneys<ClusterTopology> {
  @Override
  ClusterTopology newTopology() {
    return new ClusterTopology();
  }

  @Order(3)
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void sessionsGoOnAndCanBeEndedWhileTheirSlotMoves(boolean partly) {
    List<User> users =
        Stream.generate(() -> common.addUser(deployment.uniqueName("user"))).limit(8).toList();
    List<Client> devices = users.stream().map(User::signIn).toList();
    devices.forEach(device -> device.get("/").expect(200));

    Runnable finish = redis.beginMoving(common.id(), partly);
    try {
      devices.forEach(device -> assertThat(device.via(second).get("/")).cameFrom(common.app()));
      for (int i = 0; i < 2; i++) {
        devices.get(i).copy().signOut().expect(204);
        users.get(2 + i).change("{status: 'disabled'}");
        deployment
            .admin()
            .delete(common.path() + "/sessions?username=" + users.get(4 + i).username())
            .expect(204);
      }
      assertSixEnded(devices);
    } finally {
      finish.run();
    }
    assertSixEnded(devices);
  }

  private void assertSixEnded(List<Client> devices) {
    for (Service gateway : List.of(deployment.gateway(), second)) {
      assertThat(devices.stream().map(device -> device.copy().via(gateway).get("/").status()))
          .containsExactly(401, 401, 401, 401, 401, 401, 200, 200);
    }
  }

  @Override
  String commonTenant() {
    assertThat(Stream.of("a", "b", "c").map(redis::masterOf)).doesNotHaveDuplicates();
    return IntStream.range(0, 100)
        .mapToObj(i -> "common-" + i)
        .filter(id -> redis.masterOf(id).port != redis.masterOf("_").port)
        .findFirst()
        .orElseThrow();
  }
}
