package io.tenantgate.system.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpResponseDecoder;
import io.tenantgate.deploy.process.Ports;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;

/** One HTTP/1.1 exchange on a socket of its own, with nothing checked or normalised. */
final class RawHttp {
  private static final int MAX_BODY = 16 << 20;

  private RawHttp() {}

  static Response exchange(URI server, String methodAndTarget, HttpHeaders headers, byte[] body) {
    var head = new StringBuilder(methodAndTarget + " HTTP/1.1\r\n");
    if (!headers.contains("Host")) {
      head.append("Host: ").append(server.getAuthority()).append("\r\n");
    }
    if (body.length > 0 && !headers.contains("Transfer-Encoding")) {
      head.append("Content-Length: ").append(body.length).append("\r\n");
    }
    headers.forEach(header -> head.append(header.getKey() + ": " + header.getValue() + "\r\n"));
    try (var socket = Ports.connect(server.getPort())) {
      socket.setSoTimeout((int) Request.TIMEOUT.toMillis());
      socket.getOutputStream().write((head + "\r\n").getBytes(UTF_8));
      socket.getOutputStream().write(body);
      return read(methodAndTarget, socket.getInputStream());
    } catch (IOException e) {
      throw new UncheckedIOException(methodAndTarget, e);
    }
  }

  private static Response read(String request, InputStream input) throws IOException {
    var decoder =
        new EmbeddedChannel(new HttpResponseDecoder(), new HttpObjectAggregator(MAX_BODY));
    try {
      byte[] buffer = new byte[8192];
      while (decoder.inboundMessages().isEmpty()) {
        int count = input.read(buffer);
        if (count >= 0) {
          decoder.writeInbound(Unpooled.copiedBuffer(buffer, 0, count));
        } else if (!decoder.finish()) {
          throw new IOException("The connection was closed without an answer");
        }
      }
      var answer = (FullHttpResponse) decoder.inboundMessages().element();
      return new Response(
          request, answer.status().code(), answer.headers(), answer.content().toString(UTF_8));
    } finally {
      decoder.finishAndReleaseAll();
    }
  }
}
