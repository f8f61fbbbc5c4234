package io.tenantgate.system.limits;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.tenantgate.deploy.process.Ports;
import io.tenantgate.deploy.service.Service;
import io.tenantgate.system.harness.Certificates;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Workspace;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;

/** A gateway with TLS that gives a client three seconds, and a tenant two open streams. */
final class ImpatientGateway implements AutoCloseable {
  static final Duration TIMEOUT = Duration.ofSeconds(3);

  private final Certificates authority = new Certificates("Impatient");
  private final Service service;

  ImpatientGateway(Deployment deployment) {
    Path folder = Workspace.freshFolder("impatient");
    Certificates.Issued certificate = authority.server("localhost");
    service =
        deployment
            .newGateway()
            .set("server.ssl.certificate", certificate.pemFile(folder))
            .set("server.ssl.certificate-private-key", certificate.keyFile(folder))
            .set("server.netty.idle-timeout", TIMEOUT.toSeconds() + "s")
            .set("tenantgate.slow-clients.timeout", TIMEOUT.toSeconds() + "s")
            .set("tenantgate.max-streams", 2)
            .start();
  }

  Wire http1() throws IOException {
    return connect("http/1.1");
  }

  /** With the preface and the settings behind it. */
  Wire http2() throws IOException {
    return connect("h2").send("PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n").send(frame(4, 0, 0, ""));
  }

  static String frame(int type, int flags, int stream, String payload) {
    return new String(
            ByteBuffer.allocate(9)
                .putInt(payload.length() << 8 | type)
                .put((byte) flags)
                .putInt(stream)
                .array(),
            ISO_8859_1)
        + payload;
  }

  /** A HEADERS frame. A POST leaves its stream open for a body. */
  static String headers(int stream, String method, String path, String cookie) {
    // Literal values under the names that RFC 7541 numbers 2, 6, 4, 1 and 32.
    return frame(
        1,
        method.equals("POST") ? 4 : 5,
        stream,
        literal("\2", method)
            + literal("\6", "https")
            + literal("\4", path)
            + literal("\1", "localhost")
            + literal("\17\21", cookie));
  }

  @Override
  public void close() {
    service.kill();
    service.close();
  }

  private static String literal(String name, String value) {
    return name + (char) value.length() + value;
  }

  private Wire connect(String protocol) throws IOException {
    var socket =
        (SSLSocket)
            authority
                .sslContext()
                .getSocketFactory()
                .createSocket(Ports.connect(service.port()), "localhost", service.port(), true);
    SSLParameters parameters = socket.getSSLParameters();
    parameters.setApplicationProtocols(new String[] {protocol});
    socket.setSSLParameters(parameters);
    socket.startHandshake();
    return new Wire(socket);
  }
}
