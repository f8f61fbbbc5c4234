package io.tenantgate.gateway.edge;

import com.sun.management.UnixOperatingSystemMXBean;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.tenantgate.gateway.edge.OpenConnections.Limit;
import io.tenantgate.gateway.settings.GatewaySettings;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.reactor.netty.NettyReactiveWebServerFactory;
import org.springframework.boot.web.server.WebServerFactoryCustomizer;
import org.springframework.stereotype.Component;
import reactor.netty.http.server.HttpServer;

/**
 * Closes a connection past the limits as it is accepted. A 503 would first need a TLS handshake and
 * a request, and so the very resources that the limits protect.
 *
 * <p>This is not a {@code NettyServerCustomizer} bean, because those also reach the management
 * port, where probes must pass while the gateway is full.
 */
@Component
final class ConnectionLimits implements WebServerFactoryCustomizer<NettyReactiveWebServerFactory> {
  private static final Logger LOG = LoggerFactory.getLogger(ConnectionLimits.class);
  private static final long WARNING_INTERVAL_NANOS = Duration.ofMinutes(1).toNanos();

  private final OpenConnections open;
  private final Refusals pastTotal;
  private final Refusals pastAddress;

  ConnectionLimits(GatewaySettings settings, MeterRegistry meters) {
    open =
        new OpenConnections(
            settings.maxConnections(),
            settings.maxConnectionsPerAddress(),
            GatewaySettings.networks(settings.trustedProxies()));
    pastTotal = new Refusals(Limit.TOTAL, meters);
    pastAddress = new Refusals(Limit.ADDRESS, meters);
    Gauge.builder("tenantgate.connections.open", open, OpenConnections::total).register(meters);
    warnOfTooFewFiles(settings.maxConnections());
  }

  /** A process that runs out of files first accepts nothing, even on the management port. */
  private static void warnOfTooFewFiles(int maxConnections) {
    if (ManagementFactory.getOperatingSystemMXBean() instanceof UnixOperatingSystemMXBean system) {
      long files = system.getMaxFileDescriptorCount();
      if (files > 0 && files <= 2L * maxConnections) {
        LOG.warn(
            "This process may open {} files, too few for tenantgate.max-connections={} at two files each: raise the limit on open files, or lower the setting",
            files,
            maxConnections);
      }
    }
  }

  @Override
  public void customize(NettyReactiveWebServerFactory factory) {
    factory.addServerCustomizers(this::applyTo);
  }

  /** All servers that are given here share one count. */
  HttpServer applyTo(HttpServer server) {
    return server.doOnBound(bound -> bound.channel().pipeline().addFirst(new AcceptHandler()));
  }

  /** On a listening channel, each message that is read is a new connection. */
  private final class AcceptHandler extends ChannelInboundHandlerAdapter {
    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
      if (message instanceof Channel connection
          && connection.remoteAddress() instanceof InetSocketAddress remote) {
        InetAddress peer = remote.getAddress();
        Optional<Limit> exceeded = open.tryAdd(peer);
        if (exceeded.isPresent()) {
          // It has no event loop yet, which an ordinary close needs.
          connection.unsafe().closeForcibly();
          refusalsPast(exceeded.get()).record(peer);
          return;
        }
        var unused = connection.closeFuture().addListener(closed -> open.remove(peer));
      }
      context.fireChannelRead(message);
    }
  }

  private Refusals refusalsPast(Limit limit) {
    return switch (limit) {
      case TOTAL -> pastTotal;
      case ADDRESS -> pastAddress;
    };
  }

  /**
   * The client is told nothing, so the log says why; only now and then, or a flood would fill it.
   */
  private static final class Refusals {
    private final Limit limit;
    private final Counter count;
    private final AtomicLong nextWarning = new AtomicLong(System.nanoTime());

    Refusals(Limit limit, MeterRegistry meters) {
      this.limit = limit;
      this.count =
          meters.counter(
              "tenantgate.connections.refused", "limit", limit.name().toLowerCase(Locale.ROOT));
    }

    void record(InetAddress peer) {
      count.increment();
      long now = System.nanoTime();
      long due = nextWarning.get();
      if (now - due >= 0 && nextWarning.compareAndSet(due, now + WARNING_INTERVAL_NANOS)) {
        LOG.warn(
            "Refused a connection from {}: tenantgate.{} is reached",
            peer.getHostAddress(),
            limit.setting());
      }
    }
  }
}
