package io.tenantgate.system.limits;

import static io.tenantgate.system.harness.Timing.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import io.tenantgate.deploy.process.Ports;
import io.tenantgate.deploy.service.Service;
import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Deployment;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** A gateway that takes five connections, and two from one address. */
@EnabledOnOs(value = OS.LINUX, disabledReason = "Elsewhere loopback has only one address.")
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ConnectionsIT {
  static final String IN_ALL = "Client connections of one gateway";
  static final String BY_ADDRESS = "Client connections from one address to one gateway";
  static final String OFFICE = "127.0.0.2";
  static final String HOME = "127.0.0.3";
  static final String PROXY = "127.0.0.4";
  static final String REQUEST = "GET / HTTP/1.1\r\nHost: localhost\r\n\r\n";

  final int redirectPort = Ports.free();
  final List<Wire> wires = new ArrayList<>();
  Service gateway;

  @BeforeAll
  void start() {
    gateway =
        Deployment.shared()
            .newGateway()
            .set("tenantgate.public-url", "https://localhost")
            .set("tenantgate.http-redirect-port", redirectPort)
            .set("tenantgate.trusted-proxies", PROXY)
            .set("tenantgate.max-connections", 5)
            .set("tenantgate.max-connections-per-address", 2)
            .start();
    awaitOpen(0);
  }

  @AfterEach
  void closeAll() throws IOException {
    for (Wire wire : wires) {
      wire.close();
    }
    wires.clear();
    awaitOpen(0);
  }

  @AfterAll
  void stop() {
    gateway.kill();
    gateway.close();
  }

  @Test
  @Limit(BY_ADDRESS)
  void anAddressAtItsLimitShutsOutOnlyItself() throws IOException {
    Wire first = served(OFFICE, gateway.port());
    Wire second = served(OFFICE, gateway.port());

    assertRefused(OFFICE, gateway.port(), "address");
    assertThat(gateway.log().text())
        .contains(OFFICE + ": tenantgate.max-connections-per-address is reached");
    served(HOME, gateway.port());
    second.send(REQUEST).until("HTTP/1.1 ");

    first.close();
    awaitOpen(2);
    served(OFFICE, gateway.port());
  }

  @Test
  @Limit({IN_ALL, BY_ADDRESS})
  void aTrustedProxyIsHeldOnlyToTheTotal() throws IOException {
    for (int i = 0; i < 5; i++) {
      served(PROXY, gateway.port());
    }

    assertRefused(PROXY, gateway.port(), "total");
    assertRefused(HOME, gateway.port(), "total");

    wires.get(0).close();
    awaitOpen(4);
    served(HOME, gateway.port());
  }

  @Test
  @Limit({IN_ALL, BY_ADDRESS})
  void theManagementPortIsNotLimited() throws IOException {
    for (int i = 0; i < 5; i++) {
      served(PROXY, gateway.port());
    }

    for (int i = 0; i < 6; i++) {
      connect(OFFICE, gateway.managementUrl().getPort())
          .send(REQUEST.replace("GET /", "GET /actuator/health/readiness"))
          .until("HTTP/1.1 200");
    }
    awaitOpen(5);
  }

  @Test
  @Limit(BY_ADDRESS)
  void theRedirectPortAndSilentConnectionsCount() throws IOException {
    connect(OFFICE, gateway.port());
    awaitOpen(1);
    served(OFFICE, redirectPort);

    assertRefused(OFFICE, redirectPort, "address");
    assertRefused(OFFICE, gateway.port(), "address");
  }

  @Test
  @Limit(IN_ALL)
  void aConnectionThatIsResetFreesItsPlace() throws IOException {
    for (int i = 0; i < 200; i++) {
      try (Wire wire = connect(PROXY, gateway.port())) {
        wire.socket().setSoLinger(true, 0);
      }
    }

    // They may fill the gateway for a moment, and it takes connections in the order of arrival.
    eventually(() -> assertThatCode(() -> served(HOME, gateway.port())).doesNotThrowAnyException());
    awaitOpen(1);
  }

  Wire connect(String from, int port) throws IOException {
    Socket socket = new Socket();
    Wire wire = new Wire(socket);
    wires.add(wire);
    socket.bind(new InetSocketAddress(from, 0));
    socket.connect(Ports.address(port));
    return wire;
  }

  Wire served(String from, int port) throws IOException {
    return connect(from, port).send(REQUEST).until("HTTP/1.1 ");
  }

  /** It closes with nothing sent either way, long before any idle timeout. */
  void assertRefused(String from, int port, String limit) throws IOException {
    String counter = "tenantgate_connections_refused_total{limit=\"" + limit + "\"}";
    double before = metric(counter);
    Socket socket = connect(from, port).socket();
    socket.setSoTimeout(5000);

    assertThat(socket.getInputStream().read()).isEqualTo(-1);
    eventually(() -> assertThat(metric(counter)).isEqualTo(before + 1));
  }

  void awaitOpen(int connections) {
    eventually(() -> assertThat(metric("tenantgate_connections_open")).isEqualTo(connections));
  }

  double metric(String name) {
    return new Client(gateway.managementUrl())
        .get("/actuator/prometheus")
        .body()
        .lines()
        .filter(line -> line.startsWith(name + " "))
        .mapToDouble(line -> Double.parseDouble(line.substring(name.length())))
        .findFirst()
        .orElseThrow();
  }
}
