package io.tenantgate.benchmark.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tenantgate.deploy.process.Ports;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.util.Locale;

/** A kept-alive HTTP/1.1 connection that adds next to nothing to the time of a request. */
public final class Connection implements AutoCloseable {
  /** A status and a body. */
  public record Answer(int status, String body) {
    public String expect(int expected) {
      if (status != expected) {
        throw new VoidRun("expected " + expected + ", got " + status + " " + body);
      }
      return body;
    }
  }

  private final int port;
  private final Socket socket;
  private final InputStream input;

  public Connection(int port) {
    this.port = port;
    try {
      socket = Ports.connect(port);
      socket.setSoTimeout(300_000);
      socket.setTcpNoDelay(true);
      input = new BufferedInputStream(socket.getInputStream());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public Answer get(String path, String cookies) {
    return send("GET " + path, "Cookie: " + cookies, "");
  }

  /** {@code headers} are lines joined by CRLF; an empty {@code json} is no body. */
  public Answer send(String methodAndPath, String headers, String json) {
    String content =
        json.isEmpty()
            ? ""
            : "Content-Type: application/json\r\nContent-Length: "
                + json.getBytes(UTF_8).length
                + "\r\n";
    String request =
        methodAndPath
            + " HTTP/1.1\r\nHost: "
            + Ports.LOOPBACK
            + ":"
            + port
            + "\r\nAccept: application/json\r\n"
            + headers
            + "\r\n"
            + content
            + "\r\n"
            + json;
    try {
      socket.getOutputStream().write(request.getBytes(UTF_8));
      return read();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    try {
      socket.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Answer read() throws IOException {
    int status = Integer.parseInt(line().substring(9, 12));
    int length = 0;
    boolean chunked = false;
    for (String header = line(); !header.isEmpty(); header = line()) {
      String lower = header.toLowerCase(Locale.ROOT);
      chunked |= lower.equals("transfer-encoding: chunked");
      if (lower.startsWith("content-length:")) {
        length = Integer.parseInt(header.substring(header.indexOf(':') + 1).trim());
      }
    }
    var body = new ByteArrayOutputStream();
    do {
      length = chunked ? Integer.parseInt(line(), 16) : length;
      body.writeBytes(input.readNBytes(length));
    } while (chunked && line().isEmpty() && length > 0);
    return new Answer(status, body.toString(UTF_8));
  }

  private String line() throws IOException {
    StringBuilder line = new StringBuilder();
    for (int c = input.read(); c != '\n'; c = input.read()) {
      if (c < 0) {
        throw new EOFException("port " + port + " closed the connection");
      }
      line.append((char) c);
    }
    return line.toString().strip();
  }
}
