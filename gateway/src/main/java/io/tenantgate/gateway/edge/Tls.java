package io.tenantgate.gateway.edge;

import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.util.InsecureTrustManagerFactory;
import io.tenantgate.gateway.settings.GatewaySettings;
import java.util.List;
import java.util.function.Consumer;
import javax.net.ssl.KeyManagerFactory;
import org.springframework.boot.reactor.netty.NettyReactiveWebServerFactory;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.boot.web.server.Http2;
import org.springframework.boot.web.server.Ssl;
import org.springframework.boot.web.server.WebServerFactoryCustomizer;
import org.springframework.boot.web.server.WebServerSslBundle;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.core.env.Environment;
import org.springframework.stereotype.Component;
import org.springframework.util.unit.DataSize;
import reactor.netty.http.Http11SslContextSpec;
import reactor.netty.http.Http2SslContextSpec;
import reactor.netty.tcp.SslProvider;

/** Adds HTTP/2 and, if asked for, client certificates to Spring Boot's {@code server.ssl}. */
@Component
@Order(Ordered.LOWEST_PRECEDENCE)
final class Tls implements WebServerFactoryCustomizer<NettyReactiveWebServerFactory> {
  private static final int MAX_HTTP2_STREAMS = 250;

  private final boolean clientCertificates;
  private final SslBundles bundles;
  private final Environment environment;

  Tls(GatewaySettings settings, SslBundles bundles, Environment environment) {
    this.clientCertificates = settings.clientCertificates();
    this.bundles = bundles;
    this.environment = environment;
  }

  @Override
  public void customize(NettyReactiveWebServerFactory factory) {
    Ssl ssl = factory.getSsl();
    if (ssl == null || !ssl.isEnabled()) {
      return;
    }
    // Only with TLS: the cleartext upgrade cannot carry a request body.
    Http2 http2 = new Http2();
    http2.setEnabled(environment.getProperty("server.http2.enabled", Boolean.class, true));
    factory.setHttp2(http2);
    // These settings replace Spring Boot's, so its header size is given again.
    long headerBytes =
        environment
            .getRequiredProperty("server.max-http-request-header-size", DataSize.class)
            .toBytes();
    factory.addServerCustomizers(
        server ->
            server.http2Settings(
                settings ->
                    settings
                        .maxConcurrentStreams(MAX_HTTP2_STREAMS)
                        .maxHeaderListSize(headerBytes)));
    if (clientCertificates) {
      // The handshake proves only that the client holds the key. Whose authority issued the
      // certificate is checked for each request, since tenants change theirs at run time.
      SslBundle bundle = WebServerSslBundle.get(ssl, bundles);
      KeyManagerFactory keys = bundle.getManagers().getKeyManagerFactory();
      String[] ciphers = bundle.getOptions().getCiphers();
      Consumer<SslContextBuilder> anyClient =
          tls -> {
            tls.clientAuth(ClientAuth.OPTIONAL)
                .trustManager(InsecureTrustManagerFactory.INSTANCE)
                .protocols(bundle.getOptions().getEnabledProtocols());
            if (ciphers != null) {
              tls.ciphers(List.of(ciphers));
            }
          };
      SslProvider.GenericSslContextSpec<SslContextBuilder> context =
          http2.isEnabled()
              ? Http2SslContextSpec.forServer(keys).configure(anyClient)
              : Http11SslContextSpec.forServer(keys).configure(anyClient);
      factory.addServerCustomizers(server -> server.secure(tls -> tls.sslContext(context)));
    }
  }
}
