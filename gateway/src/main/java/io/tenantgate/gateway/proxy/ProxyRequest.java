package io.tenantgate.gateway.proxy;

import io.netty.handler.codec.http.HttpHeaders;
import io.tenantgate.gateway.pool.Server;
import io.tenantgate.gateway.pool.ServerPool;
import java.time.Duration;
import java.util.function.Supplier;
import org.reactivestreams.Publisher;

/**
 * How one request is to be forwarded.
 *
 * @param timeout how long the server may be idle before its response begins
 * @param responseHeaders copies the server's headers to the client's
 * @param ended emits each reason to abort a long response
 * @param onOpen runs when the response becomes an open-ended stream; may refuse it
 * @param onMessage runs for each message that the client sends on a WebSocket
 */
public record ProxyRequest(
    ServerPool pool,
    HttpHeaders headers,
    Duration timeout,
    ResponseHeaders responseHeaders,
    Supplier<Publisher<End>> ended,
    Runnable onOpen,
    Runnable onMessage) {

  /** Why a response must be aborted. */
  public enum End {
    SESSION,
    /** Only for streams; a download has the grace period to finish in. */
    SHUTDOWN
  }

  /** Copies what the client may see of a server's response headers. */
  public interface ResponseHeaders {
    void copy(Server server, HttpHeaders from, HttpHeaders to);
  }
}
