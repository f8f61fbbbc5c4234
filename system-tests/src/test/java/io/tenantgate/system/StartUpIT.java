package io.tenantgate.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.deploy.service.Service;
import io.tenantgate.deploy.service.ServiceBuilder;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Exclusive;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.ResourceLock;

/** The services refuse to start rather than run unsafely. */
@ResourceLock(Exclusive.OWN_STACK)
class StartUpIT {
  final Deployment deployment = Deployment.shared();

  @Test
  void theAuthServiceNamesEveryMissingSetting() {
    assertRefuses(
        deployment
            .newAuthService()
            .without("tenantgate.internal-secret")
            .without("tenantgate.public-url"),
        "tenantgate.internal-secret",
        "tenantgate.public-url");
  }

  @Test
  void theGatewayNamesEveryKindOfMistakeTogetherAndNoSecret() {
    String log =
        assertRefuses(
            deployment
                .newGateway()
                .without("tenantgate.auth-servers")
                .setPrivately("tenantgate.internal-secret", "too-short-to-use")
                .set("tenantgate.trusted-proxys", "127.0.0.0/8")
                .set("tenantgate.max-streams", "many")
                .set("tenantgate.slow-clients.timeout", "soon"),
            "tenantgate.auth-servers must list",
            "tenantgate.internal-secret must be set",
            "tenantgate.trusted-proxys is not a setting",
            "tenantgate.max-streams must be a whole number",
            "tenantgate.slow-clients.timeout must be a duration");
    assertThat(log).doesNotContain("too-short-to-use");
  }

  private static String assertRefuses(ServiceBuilder settings, String... named) {
    try (Service service = settings.build()) {
      service.launch();

      assertThat(service.awaitExit()).isNotZero();
      assertThat(service.log().text()).contains(named);
      return service.log().text();
    }
  }
}
