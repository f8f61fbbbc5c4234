package io.tenantgate.system.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.system.harness.Exclusive;
import io.tenantgate.system.harness.Extended;
import io.tenantgate.system.harness.Workspace;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.parallel.ResourceLock;

@Extended
@ResourceLock(Exclusive.OWN_STACK)
class FaultsIT {
  private static final boolean LONG = "long".equals(System.getProperty("faults"));

  /** The short form shares its machine with other tests, so it asks only that no call hangs. */
  private static final Duration REFUSAL = Duration.ofSeconds(LONG ? 2 : 8);

  @Test
  @Timeout(value = 15, unit = TimeUnit.MINUTES)
  void everyPromiseHoldsThroughEveryFault() throws IOException {
    try (Rig rig = new Rig("faults")) {
      History history =
          new Campaign(rig, Duration.ofSeconds(LONG ? 8 : 2), REFUSAL)
              .run(LONG ? Fault.longForm(rig) : Fault.shortForm(rig));
      Report.write(history, Workspace.freshFolder("faults-report"));

      assertThat(new Checker(history, REFUSAL).violations()).isEmpty();
      assertThat(history.of(History.Kind.REVOKE).filter(History.Call::succeeded))
          .hasSizeGreaterThan(5);
      assertThat(history.of(History.Kind.WRITE).filter(History.Call::succeeded))
          .hasSizeGreaterThan(5);
    }
  }
}
