package io.tenantgate.gateway.pool;

import io.tenantgate.common.store.InternalApi;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.NoRouteToHostException;
import java.net.Proxy;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.time.Duration;
import java.util.Locale;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import reactor.core.scheduler.Schedulers;

/**
 * Pings one auth service five times a second. That distinguishes a frozen or unreachable service
 * from one that is busy with a long request, which a request timeout cannot.
 *
 * <p>It blocks a dedicated thread, so that a busy event loop or a pause of this gateway is not
 * mistaken for an unresponsive service.
 */
public final class Heartbeat implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Heartbeat.class);
  private static final long INTERVAL_MILLIS = 200;

  private enum State {
    ANSWERING,
    WITHOUT_A_STORE,
    /** Dead, or shutting down and still finishing its requests. */
    NOT_LISTENING,
    SILENT
  }

  private final Server server;
  private final int timeoutMillis;
  private final Thread thread = new Thread(this::run, "tenantgate-pulse");
  private volatile State state = State.ANSWERING;
  private volatile Sinks.Empty<Void> silence = Sinks.empty();
  private volatile long clockAheadMillis;

  private Heartbeat(Server server, Duration timeout) {
    this.server = server;
    this.timeoutMillis = Math.toIntExact(timeout.toMillis());
  }

  public static Heartbeat watch(Server server, Duration timeout) {
    Heartbeat heartbeat = new Heartbeat(server, timeout);
    server.watchedBy(heartbeat);
    heartbeat.thread.setDaemon(true);
    heartbeat.thread.start();
    return heartbeat;
  }

  /** Completes when the service is next found unresponsive. */
  public Mono<Void> nextSilence() {
    return silence.asMono().publishOn(Schedulers.parallel());
  }

  /** The time by the service's own clock, to within a second. */
  public long clockMillis() {
    return System.currentTimeMillis() + clockAheadMillis;
  }

  boolean isSilent() {
    return state == State.SILENT;
  }

  boolean isWell() {
    return state == State.ANSWERING;
  }

  @Override
  public void close() {
    thread.interrupt();
  }

  private void run() {
    try {
      while (true) {
        note(ask());
        Thread.sleep(INTERVAL_MILLIS);
      }
    } catch (InterruptedException closed) {
      Thread.currentThread().interrupt();
    }
  }

  private void note(State found) {
    State before = state;
    state = found;
    if (found == State.SILENT) {
      Sinks.Empty<Void> waiting = silence;
      silence = Sinks.empty();
      waiting.tryEmitEmpty();
    } else if (found == State.ANSWERING) {
      server.checked(true);
    }
    if (found != before) {
      LOG.atLevel(isWell() ? Level.INFO : Level.WARN)
          .log(
              "The auth service {} is {}",
              server.origin(),
              found.name().toLowerCase(Locale.ROOT).replace('_', ' '));
    }
  }

  private State ask() {
    try {
      URI uri = URI.create(server.origin().value() + InternalApi.PULSE);
      var connection = (HttpURLConnection) uri.toURL().openConnection(Proxy.NO_PROXY);
      connection.setConnectTimeout(timeoutMillis);
      connection.setReadTimeout(timeoutMillis);
      connection.setInstanceFollowRedirects(false);
      connection.setRequestMethod("HEAD");
      int status = connection.getResponseCode();
      if (connection.getDate() > 0) {
        clockAheadMillis = connection.getDate() - System.currentTimeMillis();
      }
      return status >= 500 ? State.WITHOUT_A_STORE : State.ANSWERING;
    } catch (SocketTimeoutException | NoRouteToHostException e) {
      return State.SILENT;
    } catch (IOException | IllegalArgumentException e) {
      return State.NOT_LISTENING;
    }
  }
}
