package io.tenantgate.gateway.pool;

import io.netty.resolver.AddressResolverGroup;
import io.netty.util.concurrent.FastThreadLocalThread;
import java.net.SocketAddress;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.netty.Connection;
import reactor.netty.ConnectionObserver;
import reactor.netty.resources.ConnectionProvider;
import reactor.netty.transport.TransportConfig;

/**
 * Gives each event loop a connection pool of its own. A connection lives on the loop that opened
 * it, so a request then stays on one thread; from a common pool it would mostly get another loop's
 * connection, and wake a thread each way.
 */
final class PoolPerLoop implements ConnectionProvider {
  private final Supplier<ConnectionProvider> newPool;
  private final Map<Thread, ConnectionProvider> ofLoops = new ConcurrentHashMap<>();
  private final ConnectionProvider ofOtherThreads;

  PoolPerLoop(Supplier<ConnectionProvider> newPool) {
    this.newPool = newPool;
    this.ofOtherThreads = newPool.get();
  }

  @Override
  public Mono<? extends Connection> acquire(
      TransportConfig config,
      ConnectionObserver observer,
      @Nullable Supplier<? extends SocketAddress> address,
      @Nullable AddressResolverGroup<?> resolver) {
    // Only Netty's threads are of this class, and they are few and last as long as the process.
    ConnectionProvider pool =
        Thread.currentThread() instanceof FastThreadLocalThread loop
            ? ofLoops.computeIfAbsent(loop, unused -> newPool.get())
            : ofOtherThreads;
    return pool.acquire(config, observer, address, resolver);
  }

  @Override
  public Mono<Void> disposeLater() {
    return Flux.fromIterable(ofLoops.values())
        .startWith(ofOtherThreads)
        .flatMap(ConnectionProvider::disposeLater)
        .then();
  }
}
