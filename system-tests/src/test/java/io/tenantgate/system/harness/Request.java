package io.tenantgate.system.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.handler.codec.http.DefaultHttpHeaders;
import io.netty.handler.codec.http.HttpHeaders;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A request being put together. Its answer's cookies go into the jar that it came from.
 *
 * <p>It is sent as a browser sends it from a page on the same origin: as a navigation if it accepts
 * HTML, and else as a script's call. A test that sets {@code Origin} or {@code Sec-Fetch-Site}
 * itself gets no more headers, and all cookies.
 */
public final class Request {
  static final Duration TIMEOUT = Duration.ofSeconds(60);

  static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private final HttpClient http;
  private final URI server;
  private final String method;
  private final String target;
  private final CookieJar cookies;
  private final HttpHeaders headers = new DefaultHttpHeaders();
  private byte[] body = {};
  private @Nullable FetchSite site = FetchSite.SAME_ORIGIN;
  private @Nullable URI page;

  Request(HttpClient http, URI server, String method, String target, CookieJar cookies) {
    this.http = http;
    this.server = server;
    this.method = method;
    this.target = target;
    this.cookies = cookies;
  }

  /** Sets a header. A {@code Cookie} header takes the place of the jar's. */
  public Request header(String name, String... values) {
    headers.remove(name);
    for (String value : values) {
      headers.add(name, value);
    }
    return this;
  }

  /** As a page on that origin sends it. */
  public Request fromPage(String origin) {
    page = URI.create(origin);
    return this;
  }

  /** As the last step of a navigation that has come this far. */
  public Request navigating(FetchSite from) {
    site = from;
    return header("Accept", "text/html,*/*;q=0.8");
  }

  /** Without the headers that only browsers send. */
  public Request asProgram() {
    site = null;
    return this;
  }

  public Request body(byte[] content) {
    body = content;
    return this;
  }

  public Request body(String contentType, String content) {
    return header("Content-Type", contentType).body(content.getBytes(UTF_8));
  }

  /** See {@link Json#of} for what a document can be. */
  public Request json(Object document) {
    return body("application/json", Json.of(document).toString());
  }

  public Request form(Map<String, Object> fields) {
    return body(
        "application/x-www-form-urlencoded",
        fields.entrySet().stream()
            .map(field -> field.getKey() + "=" + encode(field.getValue().toString()))
            .collect(Collectors.joining("&")));
  }

  public Response send() {
    return sendAsync().join();
  }

  public CompletableFuture<Response> sendAsync() {
    var request =
        HttpRequest.newBuilder(URI.create(server + target))
            .method(method, BodyPublishers.ofByteArray(body))
            .timeout(TIMEOUT);
    allHeaders().forEach(header -> request.header(header.getKey(), header.getValue()));
    return http.sendAsync(request.build(), BodyHandlers.ofString())
        .thenApply(answer -> keepCookies(responseOf(answer)));
  }

  /** Writes the target and headers to a socket exactly as given, as no HTTP library would. */
  public Response sendRaw() {
    asProgram();
    return keepCookies(RawHttp.exchange(server, method + " " + target, allHeaders(), body));
  }

  /** Encodes a value for a query or a form. */
  public static String encode(String value) {
    return URLEncoder.encode(value, UTF_8);
  }

  private HttpHeaders allHeaders() {
    HttpHeaders all = headers.copy();
    String cookie =
        site == null || all.contains("Origin") || all.contains("Sec-Fetch-Site")
            ? cookies.header()
            : addBrowserHeaders(all);
    if (!all.contains("Cookie") && !cookie.isEmpty()) {
      all.add("Cookie", cookie);
    }
    return all;
  }

  /** Answers the cookies that SameSite lets go along. */
  private String addBrowserHeaders(HttpHeaders all) {
    URI own =
        URI.create(
            all.get("X-Forwarded-Proto", server.getScheme())
                + "://"
                + all.get("X-Forwarded-Host", server.getAuthority()));
    FetchSite from = page == null ? site : FetchSite.between(page, own);
    boolean navigation = all.get("Accept", "").startsWith("text/html");
    boolean reads = method.equals("GET") || method.equals("HEAD");
    all.set("Sec-Fetch-Site", from.header());
    if (!all.contains("Sec-Fetch-Mode")) {
      all.set("Sec-Fetch-Mode", navigation ? "navigate" : "cors");
      all.set("Sec-Fetch-Dest", navigation ? "document" : "empty");
    }
    if (!reads || (!navigation && from != FetchSite.SAME_ORIGIN)) {
      all.set("Origin", (page == null ? own : page).toString());
    }
    return from == FetchSite.CROSS_SITE
        ? cookies.acrossSites(navigation && reads)
        : cookies.header();
  }

  private Response responseOf(HttpResponse<String> answer) {
    var received = new DefaultHttpHeaders();
    answer
        .headers()
        .map()
        .forEach(
            (name, values) -> {
              // HTTP/2 lists the status among the headers.
              if (!name.startsWith(":")) {
                received.add(name, values);
              }
            });
    return new Response(method + " " + target, answer.statusCode(), received, answer.body());
  }

  private Response keepCookies(Response response) {
    cookies.accept(response);
    return response;
  }
}
