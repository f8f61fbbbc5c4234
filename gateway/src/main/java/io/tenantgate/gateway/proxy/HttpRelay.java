package io.tenantgate.gateway.proxy;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpMethod;
import io.tenantgate.common.access.AccessRequest;
import io.tenantgate.common.problem.ErrorCode;
import io.tenantgate.common.problem.Refusal;
import io.tenantgate.gateway.exchange.Exchange;
import io.tenantgate.gateway.pool.Server;
import org.springframework.util.StringUtils;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.SignalType;
import reactor.netty.ByteBufFlux;
import reactor.netty.Connection;
import reactor.netty.http.client.HttpClientResponse;
import reactor.netty.http.server.HttpServerResponse;

/** Forwards a request and its response. Bodies stream as fast as the receiver reads them. */
public final class HttpRelay {
  /** A response up to this size is buffered, and sent with its headers in one write. */
  private static final int SMALL_BYTES = 16 * 1024;

  private final Exchange exchange;
  private final ProxyRequest proxied;
  private final ResponseTimeout responseTimeout;
  private final boolean hasBody;

  private HttpRelay(Exchange exchange, ProxyRequest proxied) {
    this.exchange = exchange;
    this.proxied = proxied;
    this.responseTimeout = new ResponseTimeout(exchange, proxied.timeout());
    boolean chunked = exchange.headers().contains(HttpHeaderNames.TRANSFER_ENCODING);
    String length = chunked ? null : exchange.headers().get(HttpHeaderNames.CONTENT_LENGTH);
    this.hasBody = exchange.body().exists();
    if (chunked) {
      proxied.headers().set(HttpHeaderNames.TRANSFER_ENCODING, HttpHeaderValues.CHUNKED);
    } else if (length != null) {
      proxied.headers().set(HttpHeaderNames.CONTENT_LENGTH, length);
    }
  }

  public static Mono<Void> forward(Exchange exchange, ProxyRequest proxied) {
    HttpRelay relay = new HttpRelay(exchange, proxied);
    boolean repeatable = !relay.hasBody && AccessRequest.isSafe(exchange.line().method());
    return relay.responseTimeout.bound(new Retries(proxied.pool(), repeatable).run(relay::send));
  }

  private Mono<Void> send(Retries.Attempt attempt) {
    exchange.trace().routed(proxied.pool().name(), attempt.server().authority());
    return attempt
        .client()
        .request(exchange.request().method())
        .uri(exchange.line().target())
        .send(
            (request, outbound) -> {
              attempt.sending();
              request
                  .requestHeaders()
                  .set(proxied.headers())
                  .set(
                      HttpHeaderNames.HOST,
                      ProxyHeaders.host(exchange, proxied.pool(), attempt.server()));
              attempt.date(request.requestHeaders());
              return hasBody
                  ? outbound.send(
                      exchange
                          .body()
                          .parts()
                          .map(ByteBuf::retain)
                          .doOnNext(part -> responseTimeout.restart()))
                  : Mono.empty();
            })
        .responseConnection(
            (response, connection) -> {
              attempt.answered();
              return Mono.defer(() -> answer(attempt.server(), response, connection))
                  .doFinally(
                      signal -> {
                        if (signal != SignalType.ON_COMPLETE) {
                          connection.dispose();
                        }
                      });
            })
        .then();
  }

  private Mono<Void> answer(Server server, HttpClientResponse from, Connection connection) {
    HttpHeaders headers = from.responseHeaders();
    String length = headers.get(HttpHeaderNames.CONTENT_LENGTH);
    int status = from.status().code();
    HttpServerResponse response =
        exchange.respond(
            from.status(),
            to -> {
              proxied.responseHeaders().copy(server, headers, to);
              if (length != null) {
                to.set(HttpHeaderNames.CONTENT_LENGTH, length);
              }
            });
    ByteBufFlux body = connection.inbound().receive();
    if (status == 204 || status == 304 || exchange.request().method().equals(HttpMethod.HEAD)) {
      return body.then(Mono.defer(response::send));
    }
    if (length != null && Long.parseLong(length) <= SMALL_BYTES) {
      // Not aggregate(): inside send() it releases its parts twice when the response is aborted.
      return response
          .send(
              body.reduceWith(() -> Unpooled.buffer(Integer.parseInt(length)), ByteBuf::writeBytes))
          .then();
    }
    responseTimeout.end();
    boolean events =
        StringUtils.startsWithIgnoreCase(
            headers.get(HttpHeaderNames.CONTENT_TYPE), "text/event-stream");
    if (events) {
      proxied.onOpen().run();
    }
    // An event stream may simply end; any other truncated response must fail visibly.
    Flux<ProxyRequest.End> ends = Flux.from(proxied.ended().get());
    Mono<?> cut =
        events
            ? ends.next()
            : ends.filter(ProxyRequest.End.SESSION::equals)
                .next()
                .then(Mono.error(() -> Refusal.of(ErrorCode.UNAUTHENTICATED)));
    return response.chunkedTransfer(length == null).send(body.retain().takeUntilOther(cut)).then();
  }
}
