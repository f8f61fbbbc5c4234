package io.tenantgate.system.traffic;

import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.EchoApp;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import reactor.core.publisher.Flux;

/** Requests whose bodies are too long, or too slow, to be held whole. */
final class Transfers {
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private Transfers() {}

  static HttpRequest.Builder to(URI server, Client client, String target) {
    return HttpRequest.newBuilder(URI.create(server + target))
        .header("Cookie", client.cookies().header())
        .timeout(Duration.ofMinutes(3));
  }

  /** Returns as soon as the head of the answer is there. */
  static InputStream open(HttpRequest.Builder request) {
    HttpResponse<InputStream> answer =
        HTTP.sendAsync(request.build(), BodyHandlers.ofInputStream()).join();
    assertThat(answer.statusCode()).isEqualTo(200);
    return answer.body();
  }

  /** Reads on in the background. Completes with true at a proper end, false at a broken one. */
  static CompletableFuture<Boolean> drain(InputStream body) {
    return CompletableFuture.supplyAsync(
        () -> {
          try (body) {
            body.transferTo(OutputStream.nullOutputStream());
            return true;
          } catch (IOException e) {
            return false;
          }
        },
        task -> new Thread(task).start());
  }

  /** Makes the application answer with one part of this type, and never finish. */
  static void endlessAt(EchoApp app, String path, String contentType) {
    app.on(
        path,
        (request, response) ->
            response
                .header("Content-Type", contentType)
                .sendString(Flux.just("data: hello\n\n").concatWith(Flux.never())));
  }
}
