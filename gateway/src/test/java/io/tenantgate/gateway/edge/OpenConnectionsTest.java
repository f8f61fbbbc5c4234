package io.tenantgate.gateway.edge;

import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.common.http.Network;
import io.tenantgate.common.settings.SettingsCheck;
import io.tenantgate.gateway.edge.OpenConnections.Limit;
import io.tenantgate.gateway.settings.GatewaySettings;
import java.net.InetAddress;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.core.env.AbstractEnvironment;

class OpenConnectionsTest {
  @Test
  void theDefaultsAreThoseOfTheManual() {
    GatewaySettings defaults =
        new SettingsCheck().bind(new AbstractEnvironment() {}, GatewaySettings.class);
    OpenConnections open =
        new OpenConnections(
            defaults.maxConnections(), defaults.maxConnectionsPerAddress(), List.of());

    for (int office = 1; office <= 5; office++) {
      InetAddress nat = address("192.0.2." + office);
      for (int i = 0; i < 10_000; i++) {
        assertThat(open.tryAdd(nat)).isEmpty();
      }
      assertThat(open.tryAdd(nat)).contains(office < 5 ? Limit.ADDRESS : Limit.TOTAL);
    }
    assertThat(open.total()).isEqualTo(50_000);
  }

  @Test
  void ipv6IsCountedByItsFirst64Bits() {
    OpenConnections open = new OpenConnections(10, 2, List.of());
    assertThat(open.tryAdd(address("2001:db8::1"))).isEmpty();
    assertThat(open.tryAdd(address("2001:db8:0:0:ffff::2"))).isEmpty();

    assertThat(open.tryAdd(address("2001:db8::3"))).contains(Limit.ADDRESS);
    assertThat(open.tryAdd(address("2001:db8:0:1::3"))).isEmpty();

    open.remove(address("2001:db8::1"));
    assertThat(open.tryAdd(address("2001:db8::3"))).isEmpty();
  }

  @Test
  void aProxyNeitherUsesNorFreesThePlacesOfItsNeighbours() {
    OpenConnections open = new OpenConnections(10, 1, List.of(new Network("2001:db8::1")));
    InetAddress proxy = address("2001:db8::1");
    InetAddress neighbour = address("2001:db8::2");
    assertThat(open.tryAdd(proxy)).isEmpty();
    assertThat(open.tryAdd(neighbour)).isEmpty();
    assertThat(open.tryAdd(proxy)).isEmpty();

    open.remove(proxy);

    assertThat(open.tryAdd(neighbour)).contains(Limit.ADDRESS);
  }

  private static InetAddress address(String text) {
    return Network.address(text).orElseThrow();
  }
}
