package io.tenantgate.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.deploy.service.Service;
import io.tenantgate.deploy.service.ServiceBuilder;
import io.tenantgate.system.harness.Deployment;
import org.junit.jupiter.api.Test;

/** The services refuse to start rather than run unsafely. */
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
  void theGatewayNamesEveryMissingSetting() {
    assertRefuses(
        deployment
            .newGateway()
            .without("tenantgate.internal-secret")
            .without("tenantgate.auth-servers"),
        "tenantgate.internal-secret",
        "tenantgate.auth-servers");
  }

  @Test
  void aShortSecretIsRefusedWithoutBeingLogged() {
    String log =
        assertRefuses(
            deployment.newGateway().setPrivately("tenantgate.internal-secret", "too-short-to-use"),
            "tenantgate.internal-secret");

    assertThat(log).doesNotContain("too-short-to-use");
  }

  @Test
  void aMisspeltSettingIsRefused() {
    assertRefuses(
        deployment.newGateway().set("tenantgate.trusted-proxys", "127.0.0.0/8"),
        "tenantgate.trusted-proxys");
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
