package io.tenantgate.system.traffic;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tenantgate.deploy.process.Ports;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Json;
import io.tenantgate.system.harness.Tenant;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** A server that writes the same bytes for every request, as no HTTP library would let it. */
final class ScriptedServer implements AutoCloseable {
  private final ServerSocket listener = new ServerSocket();
  private final List<String> requestLines = new CopyOnWriteArrayList<>();
  private final String answer;
  private final int idleMillis;

  /** It closes a connection that is idle for this long, unannounced; with 0, after one answer. */
  ScriptedServer(String answer, int idleMillis) throws IOException {
    this.answer = answer;
    this.idleMillis = idleMillis;
    listener.bind(Ports.address(Ports.free()));
    new Thread(this::accept).start();
  }

  /** Sends the tenant's traffic here. */
  void serve(Deployment deployment, Tenant tenant) {
    String url = "http://" + Ports.LOOPBACK + ":" + listener.getLocalPort();
    Ops.replacePool(deployment, tenant, Json.object("servers", List.of(url)));
  }

  List<String> requestLines() {
    return requestLines;
  }

  @Override
  public void close() throws IOException {
    listener.close();
  }

  private void accept() {
    try {
      while (true) {
        Socket connection = listener.accept();
        new Thread(() -> converse(connection)).start();
      }
    } catch (IOException closed) {
      // The test is over.
    }
  }

  private void converse(Socket connection) {
    try (connection) {
      var lines = new BufferedReader(new InputStreamReader(connection.getInputStream(), UTF_8));
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        if (line.endsWith(" HTTP/1.1")) {
          requestLines.add(line);
        } else if (line.isEmpty()) {
          connection.getOutputStream().write(answer.getBytes(UTF_8));
          if (idleMillis == 0) {
            return;
          }
          connection.setSoTimeout(idleMillis);
        }
      }
    } catch (IOException idle) {
      // Closing without a word is this server's job.
    }
  }
}
