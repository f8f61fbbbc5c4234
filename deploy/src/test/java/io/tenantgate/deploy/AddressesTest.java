package io.tenantgate.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AddressesTest {
  @Test
  void aNameUnderLocalhostIsPrintedAsItIs() {
    var settings =
        Map.of(
            "TENANTGATE_PUBLIC_URL", "http://app.localhost:8080/",
            "TENANTGATE_ADMINHOST", "ops.localhost");

    assertThat(new Addresses(8080, settings).summary())
        .contains("http://ops.localhost:8080/auth/admin")
        .endsWith("ready at http://app.localhost:8080")
        .doesNotContain("proxy");
  }

  @ParameterizedTest
  @ValueSource(strings = {"https://localhost:8080", "http://localhost", "http://app.example:8080"})
  void aPublicUrlThatDoesNotReachTheGatewayNeedsAProxy(String url) {
    assertThat(new Addresses(8080, Map.of("TENANTGATE_PUBLIC_URL", url)).summary())
        .startsWith("Browsers must use " + url + ". Have a proxy")
        .endsWith("ready at http://localhost:8080");
  }
}
