package io.tenantgate.gateway.proxy;

import io.netty.handler.codec.http.HttpHeaders;
import io.tenantgate.common.problem.ErrorCode;
import io.tenantgate.common.problem.Refusal;
import io.tenantgate.common.store.InternalApi;
import io.tenantgate.gateway.pool.Heartbeat;
import io.tenantgate.gateway.pool.Server;
import io.tenantgate.gateway.pool.ServerPool;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.core.NestedExceptionUtils;
import reactor.core.publisher.Mono;
import reactor.netty.http.client.HttpClient;

/**
 * Tries a request on a pool's servers until one accepts it. Never resends a request that is unsafe
 * to repeat.
 */
public final class Retries {
  private static final Logger LOG = LoggerFactory.getLogger(Retries.class);

  /** One try on one server. */
  public static final class Attempt {
    private final Server server;
    private final HttpClient client;
    private boolean sent;
    private boolean abandoned;
    private volatile boolean answered;

    private Attempt(Server server, HttpClient client) {
      this.server = server;
      this.client = client;
    }

    public Server server() {
      return server;
    }

    public HttpClient client() {
      return client;
    }

    /** Call once there is a connection: from then on the server may have the request. */
    public synchronized void sending() {
      if (abandoned) {
        throw new IllegalStateException("The request has gone to another server");
      }
      sent = true;
    }

    /** Timestamps a request to an auth service, which drops requests that were delayed too long. */
    public void date(HttpHeaders headers) {
      Heartbeat heartbeat = server.pulse();
      if (heartbeat != null) {
        headers.set(InternalApi.SENT_AT, Long.toString(heartbeat.clockMillis()));
      }
    }

    /** Returns whether the server may have received the request. If not, it never will. */
    private synchronized boolean abandon() {
      abandoned = true;
      return sent;
    }

    private <T> Mono<T> untilSilence(Mono<T> exchange) {
      Heartbeat heartbeat = server.pulse();
      return heartbeat == null ? exchange : exchange.timeout(heartbeat.nextSilence());
    }

    public void answered() {
      answered = true;
    }
  }

  private final ServerPool pool;
  private final List<Server> unreachable = new ArrayList<>(0);
  private boolean repeatable;

  /**
   * @param repeatable a second delivery of the request does no harm, and its body is not lost
   */
  public Retries(ServerPool pool, boolean repeatable) {
    this.pool = pool;
    this.repeatable = repeatable;
  }

  public <T> Mono<T> run(Function<Attempt, Mono<T>> exchange) {
    Server server = pool.next(unreachable);
    if (server == null) {
      return Mono.error(Refusal.of(ErrorCode.UPSTREAM_UNREACHABLE));
    }
    Attempt attempt = new Attempt(server, server.client(repeatable));
    return attempt
        .untilSilence(exchange.apply(attempt))
        .onErrorResume(
            failure -> {
              if (failure instanceof Refusal) {
                return Mono.error(failure);
              }
              if (!attempt.abandon()) {
                if (server.isHealthy()) {
                  LOG.warn(
                      "Ejecting {} of pool {}: {}",
                      server.origin(),
                      pool.name(),
                      NestedExceptionUtils.getMostSpecificCause(failure).toString());
                }
                server.eject();
                unreachable.add(server);
              } else if (repeatable && !attempt.answered) {
                repeatable = false;
              } else {
                LOG.debug("The exchange with {} broke off", server.origin(), failure);
                return Mono.error(Refusal.of(ErrorCode.UPSTREAM_UNREACHABLE));
              }
              return run(exchange);
            });
  }
}
