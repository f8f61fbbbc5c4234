package io.tenantgate.system.traffic;

import static io.tenantgate.system.harness.Timing.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.handler.codec.http.websocketx.WebSocketCloseStatus;
import io.netty.handler.codec.http.websocketx.WebSocketFrame;
import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.EchoApp;
import io.tenantgate.system.harness.Request;
import java.io.ByteArrayOutputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Base64;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.jspecify.annotations.Nullable;
import reactor.netty.http.server.WebsocketServerSpec;

/** A client's end of a WebSocket. */
final class Conversation implements WebSocket.Listener, AutoCloseable {
  private static final HttpClient HTTP = HttpClient.newHttpClient();

  private final BlockingQueue<Object> messages = new LinkedBlockingQueue<>();
  private final CompletableFuture<String> closed = new CompletableFuture<>();
  private final StringBuilder text = new StringBuilder();
  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
  private final WebSocket socket;

  Conversation(URI server, Client client, String target, String... subprotocols) {
    WebSocket.Builder builder =
        HTTP.newWebSocketBuilder().header("Cookie", client.cookies().header());
    if (subprotocols.length > 0) {
      builder.subprotocols(
          subprotocols[0], Arrays.copyOfRange(subprotocols, 1, subprotocols.length));
    }
    socket = builder.buildAsync(URI.create("ws://" + server.getAuthority() + target), this).join();
  }

  /**
   * Makes the application echo messages at {@code /ws}. Answers the close statuses that it gets.
   */
  static Queue<WebSocketCloseStatus> echoAt(EchoApp app) {
    var closes = new ConcurrentLinkedQueue<WebSocketCloseStatus>();
    var spec = WebsocketServerSpec.builder().maxFramePayloadLength(4 << 20).build();
    app.on(
        "/ws",
        (request, response) ->
            response.sendWebsocket(
                (in, out) -> {
                  var unused = in.receiveCloseStatus().subscribe(closes::add);
                  return out.sendObject(in.receiveFrames().map(WebSocketFrame::retain));
                },
                spec));
    return closes;
  }

  /** A handshake that can be sent raw, to look at an answer that is no 101. */
  static Request handshake(Client client, String target) {
    return client
        .request("GET", target)
        .header("Connection", "Upgrade")
        .header("Upgrade", "websocket")
        .header("Sec-WebSocket-Version", "13")
        .header("Sec-WebSocket-Key", Base64.getEncoder().encodeToString(new byte[16]));
  }

  WebSocket socket() {
    return socket;
  }

  Object ask(String message) {
    socket.sendText(message, true).join();
    return next();
  }

  Object next() {
    eventually(() -> assertThat(messages).as("messages; closed: %s", closed).isNotEmpty());
    return messages.remove();
  }

  /** Completes with the close code and reason. */
  CompletableFuture<String> closed() {
    return closed;
  }

  @Override
  public @Nullable CompletionStage<?> onText(WebSocket from, CharSequence part, boolean last) {
    text.append(part);
    if (last) {
      messages.add(text.toString());
      text.setLength(0);
    }
    from.request(1);
    return null;
  }

  @Override
  public @Nullable CompletionStage<?> onBinary(WebSocket from, ByteBuffer part, boolean last) {
    byte[] copy = new byte[part.remaining()];
    part.get(copy);
    bytes.writeBytes(copy);
    if (last) {
      messages.add(bytes.toByteArray());
      bytes.reset();
    }
    from.request(1);
    return null;
  }

  @Override
  public @Nullable CompletionStage<?> onPong(WebSocket from, ByteBuffer payload) {
    messages.add("pong " + UTF_8.decode(payload));
    from.request(1);
    return null;
  }

  @Override
  public @Nullable CompletionStage<?> onClose(WebSocket from, int code, String reason) {
    closed.complete((code + " " + reason).strip());
    return null;
  }

  @Override
  public void onError(WebSocket from, Throwable failure) {
    closed.completeExceptionally(failure);
  }

  @Override
  public void close() {
    socket.abort();
  }
}
