package io.tenantgate.system.limits;

import static io.tenantgate.system.harness.Timing.letPass;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.system.harness.Client;
import java.io.IOException;
import java.io.OutputStream;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.stream.Stream;

/** A connection on which a test sends what it likes, when it likes. */
record Wire(Socket socket) implements AutoCloseable {
  static final String UPGRADE =
      "Connection: Upgrade\r\nUpgrade: websocket\r\nSec-WebSocket-Version: 13\r\nSec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==";
  private static final int PATIENCE_MILLIS = 20_000;

  Wire request(String methodAndTarget, Client as, String... headers) throws IOException {
    return send(
        methodAndTarget
            + " HTTP/1.1\r\nHost: localhost\r\nCookie: "
            + as.cookies().header()
            + "\r\n"
            + Stream.of(headers).map(header -> header + "\r\n").collect(joining())
            + "\r\n");
  }

  Wire send(String text) throws IOException {
    return send(text.getBytes(ISO_8859_1));
  }

  Wire send(byte[] bytes) throws IOException {
    socket.getOutputStream().write(bytes);
    return this;
  }

  /** Sends the text again and again, five times a second, until that fails. */
  Wire trickle(String text) {
    new Thread(
            () -> {
              try {
                while (true) {
                  send(text);
                  letPass(Duration.ofMillis(200));
                }
              } catch (IOException closed) {
                // Which is what the test waits for.
              }
            })
        .start();
    return this;
  }

  /** Reads up to the end of this text. */
  Wire until(String text) throws IOException {
    socket.setSoTimeout(PATIENCE_MILLIS);
    var read = new StringBuilder();
    while (read.indexOf(text, read.length() - text.length()) < 0) {
      int next;
      try {
        next = socket.getInputStream().read();
      } catch (SocketTimeoutException silent) {
        next = -1;
      }
      assertThat(next).as("%s after %s", text, read).isNotNegative();
      read.append((char) next);
    }
    return this;
  }

  void awaitClose() throws IOException {
    socket.setSoTimeout(PATIENCE_MILLIS);
    try {
      socket.getInputStream().transferTo(OutputStream.nullOutputStream());
    } catch (SocketTimeoutException open) {
      throw new AssertionError("The connection stayed open", open);
    } catch (IOException reset) {
      // Closed with bytes of ours unread.
    }
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
