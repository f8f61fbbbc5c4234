package io.tenantgate.system.signin;

import static java.util.Objects.requireNonNull;

import io.netty.handler.ssl.SslContextBuilder;
import io.tenantgate.deploy.process.Ports;
import io.tenantgate.system.harness.Browser;
import io.tenantgate.system.harness.Certificates;
import io.tenantgate.system.harness.Json;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.netty.DisposableServer;
import reactor.netty.http.Http11SslContextSpec;
import reactor.netty.http.server.HttpServer;
import reactor.netty.tcp.SslProvider;
import tools.jackson.databind.JsonNode;

/** A page on another origin, open in Chromium, whose scripts call the gateway. */
final class FrontEnd implements AutoCloseable {
  private final DisposableServer server;
  private final Browser browser;

  FrontEnd(String name) throws NoSuchAlgorithmException {
    Certificates.Issued own = Site.CERTIFICATE;
    byte[] pin = MessageDigest.getInstance("SHA-256").digest(own.keys().getPublic().getEncoded());
    browser =
        new Browser(
            name,
            List.of(
                "--ignore-certificate-errors-spki-list=" + Base64.getEncoder().encodeToString(pin)),
            "*.shop.example",
            "*.other.example");
    SslProvider.GenericSslContextSpec<SslContextBuilder> tls =
        Http11SslContextSpec.forServer(own.keys().getPrivate(), own.certificate());
    server =
        HttpServer.create()
            .host(Ports.LOOPBACK)
            .secure(spec -> spec.sslContext(tls))
            .handle(
                (request, response) ->
                    response
                        .header("Content-Type", "text/html")
                        .sendString(Mono.just("<!doctype html><title>Front end</title><body>")))
            .bindNow();
  }

  String origin(String host) {
    return "https://" + host + ":" + server.port();
  }

  Browser browser() {
    return browser;
  }

  void open(String host) {
    browser.open(origin(host) + "/");
  }

  /**
   * What a script learns from a call with cookies; status 0 if the browser withholds the answer.
   */
  JsonNode fetch(String method, String url, Map<String, String> headers, @Nullable String body) {
    return Json.of(
        requireNonNull(
            browser
                .driver()
                .executeAsyncScript(
                    """
    const [method, url, headers, body, done] = arguments;
    fetch(url, {method, headers, body, credentials: 'include'})
      .then(async answer => done({status: answer.status, body: await answer.text()}))
      .catch(() => done({status: 0, body: ''}));
    """,
                    method,
                    url,
                    headers,
                    body)));
  }

  int status(String method, String url) {
    return fetch(method, url, Map.of(), null).required("status").asInt();
  }

  /** Takes the CSRF token from the answer's body, as a page that cannot read the cookie must. */
  int postWithCsrf(Site site, String path, Object document) {
    JsonNode csrf =
        Json.of(
            fetch("GET", site.origin() + "/auth/api/csrf", Map.of(), null)
                .required("body")
                .asString());
    var headers =
        Map.of(
            "Content-Type",
            "application/json",
            csrf.required("header").asString(),
            csrf.required("token").asString());
    return fetch("POST", site.origin() + path, headers, Json.of(document).toString())
        .required("status")
        .asInt();
  }

  void submitFormTo(String url) {
    browser
        .driver()
        .executeScript(
            "document.body.innerHTML = `<form method=post action='${arguments[0]}'><button>Go</button></form>`",
            url);
    browser.follow("button");
  }

  String readableCookies() {
    return String.valueOf(browser.driver().executeScript("return document.cookie"));
  }

  @Override
  public void close() {
    browser.close();
    server.disposeNow();
  }
}
