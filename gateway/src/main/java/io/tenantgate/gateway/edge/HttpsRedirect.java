package io.tenantgate.gateway.edge;

import static java.util.Objects.requireNonNull;

import io.tenantgate.gateway.exchange.ExchangeFactory;
import io.tenantgate.gateway.exchange.RawTargets;
import io.tenantgate.gateway.settings.GatewaySettings;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.context.SmartLifecycle;
import org.springframework.core.env.Environment;
import org.springframework.stereotype.Component;
import reactor.netty.DisposableServer;
import reactor.netty.http.server.HttpServer;

/** A second, plain HTTP listener that only redirects to https. */
@Component
final class HttpsRedirect implements SmartLifecycle {
  private final int port;
  private final String address;
  private final ExchangeFactory exchanges;
  private final ConnectionLimits limits;
  private @Nullable DisposableServer server;

  HttpsRedirect(
      GatewaySettings settings,
      Environment environment,
      ExchangeFactory exchanges,
      ConnectionLimits limits) {
    this.port = settings.httpRedirectPort();
    this.address = environment.getProperty("server.address", "0.0.0.0");
    this.exchanges = exchanges;
    this.limits = limits;
  }

  @Override
  public boolean isAutoStartup() {
    return port > 0;
  }

  @Override
  public void start() {
    server =
        limits
            .applyTo(HttpServer.create())
            .host(address)
            .port(port)
            .idleTimeout(Duration.ofSeconds(10))
            .handle(
                (request, response) ->
                    response
                        .status(308)
                        .header(
                            "Location",
                            exchanges.secureAddress(
                                request.requestHeaders().get("Host", ""),
                                RawTargets.sendable(request.uri())))
                        .send())
            .bindNow();
  }

  @Override
  public void stop() {
    requireNonNull(server).disposeNow();
    server = null;
  }

  @Override
  public boolean isRunning() {
    return server != null;
  }
}
