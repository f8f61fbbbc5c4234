package io.tenantgate.system;

import static io.tenantgate.system.harness.Timing.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.deploy.service.Service;
import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Exclusive;
import io.tenantgate.system.harness.Json;
import io.tenantgate.system.harness.Tenant;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.ResourceLock;

@ResourceLock(Exclusive.OWN_STACK)
class PurgeIT {
  static final Deployment deployment = Deployment.shared();

  @AutoClose
  static final Service purging =
      deployment.newAuthService().set("tenantgate.purge-interval", "1s").start();

  final Tenant acme = deployment.newTenant();

  @Test
  void expiredDevicesArePurgedAndOthersKept() {
    Client kept = acme.addUser("alice").signInRemembered().closeBrowser();
    Tenant brief = deployment.newTenant().change("{sessions: {rememberMe: '2s'}}");
    Client expired = brief.addUser("alice").signInRemembered().closeBrowser();
    assertThat(brief.rememberedDevices()).isEqualTo(1);

    eventually(() -> assertThat(brief.rememberedDevices()).isZero());

    assertThat(expired.get("/")).isUnauthenticated();
    assertThat(kept.get("/")).cameFrom(acme.app());
  }

  @Test
  void eventsPastTheRetentionArePurgedAndOthersKept() {
    recordDaysAgo(89);
    recordDaysAgo(91);

    eventually(
        () ->
            assertThat(Json.each("requestId", acme.events("sign_out")))
                .containsExactly("89-days-ago"));
  }

  private void recordDaysAgo(int days) {
    long micros = Instant.now().minus(Duration.ofDays(days)).toEpochMilli() * 1000;
    deployment
        .inspect()
        .sql(
            "INSERT INTO audit_event VALUES (?, ?, 'sign_out', 'alice', NULL, '198.18.0.1', ?, '{}')",
            acme.id(),
            HexFormat.of().toHexDigits(micros) + "aaaaaa",
            days + "-days-ago")
        .update();
  }
}
