package io.tenantgate.auth.foundation.outbound;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.tenantgate.auth.foundation.settings.AuthSettings;
import io.tenantgate.common.name.TenantId;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.MapConfigurationPropertySource;

/** Against a server of its own on loopback. */
class OutboundTest {
  static final TenantId ACME = new TenantId("acme");

  final List<String> received = new CopyOnWriteArrayList<>();
  final ExecutorService threads = Executors.newCachedThreadPool();
  final CountDownLatch hanging = new CountDownLatch(12);
  final HttpServer server =
      HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 50);

  OutboundTest() throws IOException {
    server.setExecutor(threads);
    server.createContext("/", this::answer);
    server.start();
  }

  @AfterEach
  void stop() {
    server.stop(0);
    threads.shutdownNow();
  }

  @Test
  void aNameThatLeadsToAPrivateAddressIsNeverConnectedTo() throws IOException {
    try (Outbound plain = outbound(Map.of("tenantgate.outbound.http", "true"));
        Outbound secure = outbound(Map.of("tenantgate.outbound.networks", "127.0.0.1"))) {
      for (String host : List.of("localhost", "127.0.0.1", "2130706433", "[::ffff:127.0.0.1]")) {
        assertThatThrownBy(() -> plain.get(ACME, at(host, "/"), Map.of()))
            .isInstanceOf(CallFailed.class)
            .hasMessageContaining("public address");
      }
      assertThatThrownBy(() -> secure.get(ACME, at("127.0.0.1", "/"), Map.of()))
          .hasMessageContaining("https");
    }
    assertThat(received).isEmpty();
  }

  @Test
  void noRedirectIsFollowedAndAnAnswerHasALimit() throws IOException {
    try (Outbound outbound = allowed()) {
      assertThat(outbound.get(ACME, at("localhost", "/redirect"), Map.of()).status())
          .isEqualTo(302);
      assertThat(received).containsExactly("/redirect");
      assertThat(outbound.get(ACME, at("localhost", "/524288"), Map.of()).body()).hasSize(524_288);
      assertThatThrownBy(() -> outbound.get(ACME, at("localhost", "/524289"), Map.of()))
          .hasMessageContaining("512 KiB");
    }
  }

  @Test
  void aServerThatTricklesIsCutOffAndHoldsUpOnlyItsOwnTenant() throws Exception {
    try (Outbound outbound = allowed()) {
      var calls =
          IntStream.range(0, 12)
              .mapToObj(
                  i ->
                      threads.submit(
                          () -> outbound.get(ACME, at("localhost", "/trickle"), Map.of())))
              .toList();
      hanging.await();
      assertThatThrownBy(() -> outbound.get(ACME, at("localhost", "/1"), Map.of()))
          .hasMessage("busy");
      assertThat(outbound.get(new TenantId("globex"), at("localhost", "/1"), Map.of()).status())
          .isEqualTo(200);
      calls.forEach(call -> assertThatThrownBy(call::get).hasMessageContaining("within 5 seconds"));
      assertThat(outbound.get(ACME, at("localhost", "/1"), Map.of()).status()).isEqualTo(200);
    }
  }

  void answer(HttpExchange exchange) throws IOException {
    String path = exchange.getRequestURI().getPath();
    received.add(path);
    try (exchange) {
      exchange.getResponseHeaders().set("Location", "/1");
      exchange.sendResponseHeaders(path.equals("/redirect") ? 302 : 200, 0);
      if (path.equals("/trickle")) {
        hanging.countDown();
        while (true) {
          exchange.getResponseBody().write('x');
          exchange.getResponseBody().flush();
          Thread.sleep(200);
        }
      }
      exchange
          .getResponseBody()
          .write(new byte[path.equals("/redirect") ? 0 : Integer.parseInt(path.substring(1))]);
    } catch (InterruptedException stopped) {
      Thread.currentThread().interrupt();
    }
  }

  String at(String host, String path) {
    return "http://" + host + ":" + server.getAddress().getPort() + path;
  }

  static Outbound allowed() {
    return outbound(
        Map.of("tenantgate.outbound.http", "true", "tenantgate.outbound.networks", "127.0.0.1"));
  }

  static Outbound outbound(Map<String, String> settings) {
    return new Outbound(
        new Binder(new MapConfigurationPropertySource(settings))
            .bindOrCreate("tenantgate", AuthSettings.class));
  }
}
