package io.tenantgate.system.signin;

import io.tenantgate.deploy.process.Ports;
import io.tenantgate.deploy.service.Service;
import io.tenantgate.deploy.service.ServiceBuilder;
import io.tenantgate.system.harness.Certificates;
import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Workspace;
import java.net.URI;
import java.net.http.HttpClient;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A gateway with TLS and an auth service of its own, on the shared stores. Each costs two JVMs, so
 * there are only two, which between them differ in every setting; they last until the tests end.
 */
final class Site {
  static final String HOST = "app.shop.example";
  static final String PROXY_SECRET = "the-secret-that-only-the-front-proxy-has";
  static final Certificates AUTHORITY = new Certificates("Test servers");
  static final Certificates.Issued CERTIFICATE =
      AUTHORITY.server(HOST, "127.0.0.1", "*.shop.example", "*.other.example");

  private static @Nullable Site withParentDomain;
  private static @Nullable Site forOtherSites;

  private final int port = Ports.free();
  private final int plainPort = Ports.free();
  private final HttpClient http = connecting(null).build();

  private Site(
      String name,
      Map<String, String> onBoth,
      Map<String, String> onAuth,
      Map<String, String> onGateway) {
    Path folder = Workspace.freshFolder("site-" + name);
    ServiceBuilder auth =
        Deployment.shared()
            .newAuthService()
            .set("tenantgate.public-url", origin())
            // It shares the outbox, and would put its own address in other tests' links.
            .without("spring.mail.host");
    onBoth.forEach(auth::set);
    onAuth.forEach(auth::set);
    Service authService = auth.build();
    ServiceBuilder gateway =
        Deployment.shared()
            .newGateway()
            .port(port)
            .authServices(List.of(authService))
            .set("tenantgate.public-url", origin())
            .set("tenantgate.http-redirect-port", plainPort)
            .set("tenantgate.hsts-subdomains", onBoth.containsKey("tenantgate.cookies.domain"))
            .setPrivately("tenantgate.pre-authentication.secret", PROXY_SECRET)
            .set("server.ssl.certificate", CERTIFICATE.pemFile(folder))
            .set("server.ssl.certificate-private-key", CERTIFICATE.keyFile(folder));
    onBoth.forEach(gateway::set);
    onGateway.forEach(gateway::set);
    authService.launch();
    gateway.start();
    authService.awaitReady();
  }

  /**
   * Shares its cookies with a parent domain, has an outside sign-in page, and hashes one password
   * at a time.
   */
  static synchronized Site withParentDomain() {
    if (withParentDomain == null) {
      withParentDomain =
          new Site(
              "parent-domain",
              Map.of("tenantgate.cookies.domain", "shop.example"),
              Map.of(
                  "tenantgate.login.fields.tenant",
                  "company",
                  "tenantgate.login.fields.username",
                  "j_username",
                  "tenantgate.login.fields.password",
                  "j_password",
                  "tenantgate.login.fields.remember-me",
                  "stay",
                  "tenantgate.login.fields.next",
                  "target",
                  "tenantgate.login.success-url",
                  "/home",
                  "tenantgate.login.failure-url",
                  "https://www.shop.example/sorry?from=gate",
                  "tenantgate.login.page",
                  "https://www.shop.example/sign-in",
                  "tenantgate.hashing.concurrency",
                  "1",
                  "tenantgate.hashing.queue",
                  "0"),
              Map.of("tenantgate.pre-authentication.proxies", "198.18.0.0/15"));
    }
    return withParentDomain;
  }

  /**
   * Sends its cookies to other sites, asks for client certificates, and trusts no forwarded header.
   */
  static synchronized Site forOtherSites() {
    if (forOtherSites == null) {
      forOtherSites =
          new Site(
              "other-sites",
              Map.of("tenantgate.cookies.same-site", "none"),
              Map.of(),
              Map.of(
                  "tenantgate.client-certificates",
                  "true",
                  "tenantgate.trusted-proxies",
                  "192.0.2.1",
                  "tenantgate.pre-authentication.proxies",
                  "127.0.0.0/8",
                  "server.ssl.enabled-protocols",
                  "TLSv1.3"));
    }
    return forOtherSites;
  }

  /** The address that browsers use. */
  String origin() {
    return "https://" + HOST + ":" + port;
  }

  URI url() {
    return URI.create("https://127.0.0.1:" + port);
  }

  Client newClient() {
    return new Client(url(), http);
  }

  Client newClient(Certificates.Issued certificate) {
    return new Client(url(), connecting(certificate).build());
  }

  Client newPlainClient() {
    return new Client(URI.create("http://127.0.0.1:" + plainPort));
  }

  static HttpClient.Builder connecting(Certificates.@Nullable Issued certificate) {
    return HttpClient.newBuilder().sslContext(AUTHORITY.sslContext(certificate));
  }
}
