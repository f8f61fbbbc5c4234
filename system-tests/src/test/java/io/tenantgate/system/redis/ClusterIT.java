package io.tenantgate.system.redis;

import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.system.harness.Extended;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.parallel.Isolated;

@Extended
@Isolated("Its failovers need the processor.")
class ClusterIT extends TopologyJourneys<ClusterTopology> {
  @Override
  ClusterTopology newTopology() {
    return new ClusterTopology();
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
