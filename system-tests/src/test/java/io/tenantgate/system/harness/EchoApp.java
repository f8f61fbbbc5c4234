package io.tenantgate.system.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.channel.group.ChannelGroup;
import io.netty.channel.group.DefaultChannelGroup;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.util.concurrent.GlobalEventExecutor;
import io.tenantgate.deploy.process.Ports;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import reactor.netty.DisposableServer;
import reactor.netty.http.Http11SslContextSpec;
import reactor.netty.http.server.HttpServer;
import reactor.netty.http.server.HttpServerRequest;
import reactor.netty.http.server.HttpServerResponse;
import reactor.netty.tcp.SslProvider;

/** A tenant's application that records what reaches it, and can be slow, silent or down. */
public final class EchoApp implements AutoCloseable {
  static final String NAME_HEADER = "X-Echo-App";

  /** A request as the application got it; the target is the raw path and query. */
  public record Received(String method, String target, HttpHeaders headers, String body) {
    public @Nullable String header(String name) {
      return headers.get(name);
    }
  }

  /** Answers one path in a way of the test's own: a stream, a WebSocket, odd headers. */
  public interface Handler
      extends BiFunction<HttpServerRequest, HttpServerResponse, Publisher<Void>> {}

  private final int port = Ports.free();
  private final Deque<Received> received = new ConcurrentLinkedDeque<>();
  private final Map<String, Handler> handlers = new ConcurrentHashMap<>();
  private final ChannelGroup connections = new DefaultChannelGroup(GlobalEventExecutor.INSTANCE);
  private final Certificates.@Nullable Issued certificate;
  private volatile Sinks.Empty<Void> gate = Sinks.empty();
  private DisposableServer server;

  public EchoApp() {
    this(null);
  }

  /** With a certificate, it speaks https. */
  public EchoApp(Certificates.@Nullable Issued certificate) {
    this.certificate = certificate;
    release();
    start();
  }

  public String url() {
    return (certificate == null ? "http://" : "https://") + Ports.LOOPBACK + ":" + port;
  }

  /** Everything but health checks, oldest first. */
  public List<Received> received() {
    return List.copyOf(received);
  }

  public Received last() {
    return received.getLast();
  }

  /** The handler reads the body itself, so the request is recorded without one. */
  public void on(String path, Handler handler) {
    handlers.put(path, handler);
  }

  /** From now on requests are recorded but not answered, until {@link #release}. */
  public void hold() {
    gate = Sinks.empty();
  }

  public void release() {
    var unused = gate.tryEmitEmpty();
  }

  /** Listens again on the same port, after {@link #close}. */
  public void start() {
    server =
        secured(HttpServer.create())
            .host(Ports.LOOPBACK)
            .port(port)
            .httpRequestDecoder(spec -> spec.maxInitialLineLength(65_536).maxHeaderSize(65_536))
            .channelGroup(connections)
            .handle(this::answer)
            .bindNow();
  }

  /** Closes the port and drops every open connection, as a crash would. */
  @Override
  public void close() {
    server.channel().close().syncUninterruptibly();
    connections.close().syncUninterruptibly();
  }

  private HttpServer secured(HttpServer plain) {
    if (certificate == null) {
      return plain;
    }
    SslProvider.GenericSslContextSpec<?> identity =
        Http11SslContextSpec.forServer(certificate.keys().getPrivate(), certificate.certificate());
    return plain.secure(tls -> tls.sslContext(identity));
  }

  private Publisher<Void> answer(HttpServerRequest request, HttpServerResponse response) {
    String path = request.uri().split("\\?", 2)[0];
    Handler handler = handlers.get(path);
    response.header(NAME_HEADER, url());
    if (path.equals("/health")) {
      return handler == null ? response.send() : handler.apply(request, response);
    }
    if (handler != null) {
      record(request, "");
      return handler.apply(request, response);
    }
    return request
        .receive()
        .aggregate()
        .asString(UTF_8)
        .defaultIfEmpty("")
        .doOnNext(body -> record(request, body))
        .flatMap(body -> gate.asMono().thenReturn(body))
        .flatMap(body -> response.sendString(Mono.just(body), UTF_8).then());
  }

  private void record(HttpServerRequest request, String body) {
    received.add(
        new Received(
            request.method().name(), request.uri(), request.requestHeaders().copy(), body));
  }
}
