package io.tenantgate.system.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.tenantgate.deploy.process.Ports;
import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Request;
import io.tenantgate.system.harness.Response;
import java.io.IOException;
import java.util.List;

/** Passes calls on to the gateway, and lets a test act just before those of one method. */
final class Relay implements AutoCloseable {
  private final HttpServer server = HttpServer.create(Ports.address(Ports.free()), 0);

  Relay(Deployment deployment, String method, Runnable before) throws IOException {
    server.createContext(
        "/",
        exchange -> {
          if (exchange.getRequestMethod().equals(method)) {
            before.run();
          }
          pass(exchange, deployment.newClient());
        });
    server.start();
  }

  String url() {
    return "http://" + Ports.LOOPBACK + ":" + server.getAddress().getPort();
  }

  @Override
  public void close() {
    server.stop(0);
  }

  private static void pass(HttpExchange exchange, Client client) throws IOException {
    Request request =
        client.request(exchange.getRequestMethod(), exchange.getRequestURI().toString());
    for (String name : List.of("Authorization", "Content-Type", "If-Match", "If-None-Match")) {
      request.header(
          name, exchange.getRequestHeaders().getOrDefault(name, List.of()).toArray(String[]::new));
    }
    Response answer = request.body(exchange.getRequestBody().readAllBytes()).send();
    exchange.getResponseHeaders().put("ETag", answer.headers().getAll("ETag"));
    exchange.sendResponseHeaders(answer.status(), 0);
    exchange.getResponseBody().write(answer.body().getBytes(UTF_8));
    exchange.close();
  }
}
