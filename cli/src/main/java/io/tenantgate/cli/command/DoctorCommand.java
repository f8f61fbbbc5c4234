package io.tenantgate.cli.command;

import io.tenantgate.cli.api.Resource;
import io.tenantgate.cli.exit.Exit;
import io.tenantgate.cli.exit.Failure;
import io.tenantgate.cli.terminal.Table;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import tools.jackson.databind.JsonNode;

/** {@code tenantgate doctor}. */
@Command(name = "doctor", description = "Check the installation, and say what to change.")
public final class DoctorCommand implements Callable<Integer> {
  private static final Duration TIMEOUT = Duration.ofSeconds(10);

  @Option(names = "--strict", description = "Exit with 10 for a warning too.")
  boolean strict;

  private final Context context;

  public DoctorCommand(Context context) {
    this.context = context;
  }

  @Override
  public Integer call() {
    JsonNode report = serverReport();
    List<JsonNode> findings = new ArrayList<>(report.path("items").valueStream().toList());
    findings.add(reach(report.path("publicUrl").asString()));
    context
        .terminal()
        .list(
            findings.stream(),
            new Table()
                .column("CHECK", "check")
                .column("RESULT", "level")
                .column("DETAIL", "detail"),
            "");
    boolean fails =
        findings.stream()
            .map(finding -> finding.path("level").asString())
            .anyMatch(level -> level.equals("error") || (strict && level.equals("warning")));
    return (fails ? Exit.UNHEALTHY : Exit.OK).code();
  }

  private JsonNode serverReport() {
    try {
      return context.api().get(Resource.CHECKS);
    } catch (Failure failure) {
      if (failure.problem().path("code").asString("").equals("store_unavailable")) {
        throw failure.after(
            "The gateway answers, but finds no auth service that can use both MySQL and Redis. An auth service names the cause"
                + " at /actuator/health on its management port (9081); if that is UP, check the gateway's tenantgate.auth-servers.");
      }
      throw failure;
    }
  }

  /**
   * Each installation has its own signing keys, so a shared key shows that both addresses are one.
   */
  private JsonNode reach(String publicUrl) {
    List<String> ours = context.api().get(Resource.KEYS).findValuesAsString("kid");
    String problem;
    try {
      HttpResponse<String> answer =
          HttpClient.newBuilder()
              .version(HttpClient.Version.HTTP_1_1)
              .connectTimeout(TIMEOUT)
              .build()
              .sendAsync(
                  HttpRequest.newBuilder(URI.create(publicUrl + Resource.KEYS.target())).build(),
                  HttpResponse.BodyHandlers.ofString())
              .orTimeout(TIMEOUT.toSeconds(), TimeUnit.SECONDS)
              .join();
      if (ours.stream().anyMatch(answer.body()::contains)) {
        return finding("ok", "From this machine it leads to this installation.");
      }
      problem = "answers with HTTP " + answer.statusCode() + ", and not as this installation";
    } catch (CompletionException e) {
      problem = "cannot be reached (" + e.getCause() + ")";
    }
    return finding(
        "warning",
        "From this machine "
            + publicUrl
            + " "
            + problem
            + ". Check its DNS name and certificate, and that the load balancer passes /auth/ to the gateways.");
  }

  private static JsonNode finding(String level, String detail) {
    return Context.object()
        .put("check", "public-url-reachable")
        .put("level", level)
        .put("detail", detail);
  }
}
