package io.tenantgate.gateway.pool;

import io.netty.channel.ChannelOption;
import io.netty.handler.ssl.SslContextBuilder;
import io.tenantgate.common.http.Origin;
import io.tenantgate.common.tenant.Pem;
import io.tenantgate.common.tenant.Pool;
import java.net.SocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.stereotype.Component;
import reactor.netty.NettyPipeline;
import reactor.netty.http.Http11SslContextSpec;
import reactor.netty.http.client.HttpClient;
import reactor.netty.resources.ConnectionProvider;
import reactor.netty.transport.AddressUtils;

/**
 * Makes the HTTP clients. The connection pools have no practical bound, so that a tenant whose
 * requests hang cannot use up another's connections; {@code maxConcurrent} bounds each tenant.
 */
@Component
public final class HttpClients implements DisposableBean {
  private static final int CONNECT_TIMEOUT_MILLIS = 2000;
  private static final int MAX_RESPONSE_HEADER_BYTES = 64 * 1024;
  private static final InterimResponses INTERIM_ANSWERS = new InterimResponses();

  private final ConnectionProvider lasting =
      new PoolPerLoop(() -> provider("lasting", Duration.ofSeconds(30)));

  /**
   * A server may close an idle connection just as a request is sent on it. So a request that cannot
   * be retried takes only a connection that was used a moment ago.
   */
  private final ConnectionProvider recent =
      new PoolPerLoop(() -> provider("recent", Duration.ofMillis(50)));

  public ServerPool pool(String name, Pool document, @Nullable ServerPool previous) {
    boolean sameTrust = previous != null && Objects.equals(previous.document().ca(), document.ca());
    List<Server> kept = previous != null && sameTrust ? previous.servers() : List.of();
    return new ServerPool(
        name,
        document,
        document.servers().stream()
            .map(
                origin ->
                    kept.stream()
                        .filter(server -> server.origin().equals(origin))
                        .findFirst()
                        .orElseGet(() -> server(origin, document.ca())))
            .toList());
  }

  @Override
  public void destroy() {
    lasting.dispose();
    recent.dispose();
  }

  private Server server(Origin origin, @Nullable String ca) {
    return new Server(origin, client(lasting, origin, ca), client(recent, origin, ca));
  }

  private static HttpClient client(
      ConnectionProvider connections, Origin origin, @Nullable String ca) {
    SocketAddress address = AddressUtils.createUnresolved(origin.host(), origin.port());
    HttpClient client =
        HttpClient.create(connections)
            .remoteAddress(() -> address)
            .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, CONNECT_TIMEOUT_MILLIS)
            .doOnChannelInit(
                (observer, channel, remote) ->
                    channel
                        .pipeline()
                        .addBefore(NettyPipeline.ReactiveBridge, "interimAnswers", INTERIM_ANSWERS))
            .httpResponseDecoder(decoder -> decoder.maxHeaderSize(MAX_RESPONSE_HEADER_BYTES));
    if (!origin.isHttps()) {
      return client;
    }
    if (ca == null) {
      return client.secure();
    }
    reactor.netty.tcp.SslProvider.GenericSslContextSpec<SslContextBuilder> trust =
        Http11SslContextSpec.forClient().configure(tls -> tls.trustManager(Pem.certificates(ca)));
    return client.secure(tls -> tls.sslContext(trust));
  }

  private static ConnectionProvider provider(String name, Duration maxIdle) {
    return ConnectionProvider.builder(name)
        .maxConnections(Integer.MAX_VALUE)
        .maxIdleTime(maxIdle)
        .evictInBackground(Duration.ofSeconds(5))
        .disposeInactivePoolsInBackground(Duration.ofMinutes(1), Duration.ofMinutes(5))
        .lifo()
        .build();
  }
}
