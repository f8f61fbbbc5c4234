package io.tenantgate.deploy.demo;

import io.tenantgate.deploy.process.StartFailure;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublisher;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The few admin calls that setting up the demo needs. */
final class AdminApi {
  static {
    // The admin host is named in the Host header, because this machine may not resolve it.
    System.setProperty("jdk.httpclient.allowRestrictedHeaders", "host");
  }

  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final URI gateway;
  private final String host;
  private final String token;

  AdminApi(URI gateway, String host, String token) {
    this.gateway = gateway;
    this.host = host;
    this.token = token;
  }

  Optional<JsonNode> find(String path) throws InterruptedException {
    var response = send("GET", path, BodyPublishers.noBody());
    return response.statusCode() == 404
        ? Optional.empty()
        : Optional.of(JsonMapper.shared().readTree(bodyOf(response)));
  }

  void put(String path, Object document) throws InterruptedException {
    bodyOf(send("PUT", path, json(document)));
  }

  void putIfAbsent(String path, Object document) throws InterruptedException {
    if (find(path).isEmpty()) {
      put(path, document);
    }
  }

  void postIfAbsent(String path, Object document) throws InterruptedException {
    var response = send("POST", path, json(document));
    if (response.statusCode() != 409) {
      bodyOf(response);
    }
  }

  private HttpResponse<String> send(String method, String path, BodyPublisher body)
      throws InterruptedException {
    var request =
        HttpRequest.newBuilder(gateway.resolve("/auth/api/admin" + path))
            .method(method, body)
            .header("Host", host + ":" + gateway.getPort())
            .header("Authorization", "Bearer " + token)
            .header("Content-Type", "application/json")
            .timeout(Duration.ofSeconds(60))
            .build();
    try {
      return http.send(request, BodyHandlers.ofString());
    } catch (IOException e) {
      throw new StartFailure("the admin API did not answer " + method + " " + path, e);
    }
  }

  private static BodyPublisher json(Object document) {
    return BodyPublishers.ofString(JsonMapper.shared().writeValueAsString(document));
  }

  private static String bodyOf(HttpResponse<String> response) {
    if (response.statusCode() / 100 != 2) {
      throw new StartFailure(
          String.format(
              Locale.ROOT,
              "the admin API answered %s %s with %d: %s",
              response.request().method(),
              response.uri().getPath(),
              response.statusCode(),
              response.body()));
    }
    return response.body();
  }
}
