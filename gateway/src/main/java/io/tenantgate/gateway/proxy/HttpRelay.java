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
import io.tenantgate.gateway.exchange.Call;
import io.tenantgate.gateway.pool.Server;
import org.springframework.util.StringUtils;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.SignalType;
import reactor.netty.ByteBufFlux;
import reactor.netty.Connection;
import reactor.netty.http.client.HttpClientResponse;
import reactor.netty.http.server.HttpServerResponse;

/** Forwards a request and its answer. Bodies stream through as fast as the far side takes them. */
public final class HttpRelay {
  /** Up to this size an answer is gathered, and goes out with its head in one write. */
  private static final int SMALL_BYTES = 16 * 1024;

  private final Call call;
  private final Trip trip;
  private final Silence silence;
  private final boolean hasBody;

  private HttpRelay(Call call, Trip trip) {
    this.call = call;
    this.trip = trip;
    this.silence = new Silence(call, trip.timeout());
    boolean chunked = call.headers().contains(HttpHeaderNames.TRANSFER_ENCODING);
    String length = chunked ? null : call.headers().get(HttpHeaderNames.CONTENT_LENGTH);
    this.hasBody = call.body().exists();
    if (chunked) {
      trip.headers().set(HttpHeaderNames.TRANSFER_ENCODING, HttpHeaderValues.CHUNKED);
    } else if (length != null) {
      trip.headers().set(HttpHeaderNames.CONTENT_LENGTH, length);
    }
  }

  public static Mono<Void> forward(Call call, Trip trip) {
    HttpRelay relay = new HttpRelay(call, trip);
    boolean repeatable = !relay.hasBody && AccessRequest.isSafe(call.line().method());
    return relay.silence.bound(new Attempts(trip.pool(), repeatable).run(relay::exchange));
  }

  private Mono<Void> exchange(Attempts.Attempt attempt) {
    call.trace().routed(trip.pool().name(), attempt.server().authority());
    return attempt
        .client()
        .request(call.request().method())
        .uri(call.line().target())
        .send(
            (request, outbound) -> {
              attempt.sending();
              request
                  .requestHeaders()
                  .set(trip.headers())
                  .set(
                      HttpHeaderNames.HOST, ProxyHeaders.host(call, trip.pool(), attempt.server()));
              attempt.date(request.requestHeaders());
              return hasBody
                  ? outbound.send(
                      call.body().parts().map(ByteBuf::retain).doOnNext(part -> silence.restart()))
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
        call.respond(
            from.status(),
            to -> {
              trip.responseHeaders().copy(server, headers, to);
              if (length != null) {
                to.set(HttpHeaderNames.CONTENT_LENGTH, length);
              }
            });
    ByteBufFlux body = connection.inbound().receive();
    if (status == 204 || status == 304 || call.request().method().equals(HttpMethod.HEAD)) {
      return body.then(Mono.defer(response::send));
    }
    if (length != null && Long.parseLong(length) <= SMALL_BYTES) {
      // Not aggregate(): inside send() it releases its parts twice when the answer breaks off.
      return response
          .send(
              body.reduceWith(() -> Unpooled.buffer(Integer.parseInt(length)), ByteBuf::writeBytes))
          .then();
    }
    silence.end();
    boolean events =
        StringUtils.startsWithIgnoreCase(
            headers.get(HttpHeaderNames.CONTENT_TYPE), "text/event-stream");
    if (events) {
      trip.onOpen().run();
    }
    // Events stand alone and may simply stop; anything else that is cut off must be seen to be.
    Flux<Trip.End> ends = Flux.from(trip.ended().get());
    Mono<?> cut =
        events
            ? ends.next()
            : ends.filter(Trip.End.SESSION::equals)
                .next()
                .then(Mono.error(() -> Refusal.of(ErrorCode.UNAUTHENTICATED)));
    return response.chunkedTransfer(length == null).send(body.retain().takeUntilOther(cut)).then();
  }
}
