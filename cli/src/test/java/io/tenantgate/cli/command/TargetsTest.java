package io.tenantgate.cli.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.junit.jupiter.api.Test;

class TargetsTest {
  @Test
  void aCanaryGrowsAndLeavesAgain() {
    Targets ten = Targets.only("a").withShare("new", 10);
    assertThat(ten.weights()).isEqualTo(Map.of("a", 90L, "new", 10L));
    assertThat(ten.withShare("new", 50).weights()).isEqualTo(Map.of("a", 50L, "new", 50L));
    assertThat(ten.withShare("new", 0)).isEqualTo(Targets.only("a"));
    assertThat(ten.withShare("new", 100)).isEqualTo(Targets.only("new"));
  }

  @Test
  void theOtherPoolsKeepTheirProportions() {
    assertThat(new Targets(Map.of("a", 3L, "b", 1L, "drained", 0L)).withShare("new", 10).weights())
        .isEqualTo(Map.of("a", 6750L, "b", 2250L, "drained", 0L, "new", 1000L));
  }

  @Test
  void theRestNeedsSomewhereToGo() {
    assertThatThrownBy(() -> Targets.only("a").withShare("a", 10))
        .hasMessageContaining("no other pool");
  }
}
