package io.tenantgate.system.faults;

import io.tenantgate.system.faults.History.Call;
import io.tenantgate.system.faults.History.Kind;
import io.tenantgate.system.faults.History.Outage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import tools.jackson.databind.json.JsonMapper;

/** A history's figures, and the history itself as a file. */
final class Report {
  private Report() {}

  static void write(History history, Duration refusal, Path folder) throws IOException {
    JsonMapper.shared().writeValue(folder.resolve("history.json"), history);
    var text = new StringBuilder();
    text.append("| Fault | Signed-in calls served | Other calls served | Slowest refusal, ms |")
        .append(" Slowest answer, ms | Recovery, ms | Violated |\n|---|---|---|---|---|---|---|\n");
    history.mended().forEach(outage -> text.append(row(history, refusal, outage)));
    text.append(
        String.format(
            Locale.ROOT, "\n%d calls. Succeeded of each kind:%n", history.calls().size()));
    for (Kind kind : Kind.values()) {
      text.append("%s %s%n".formatted(kind, share(history.of(kind).toList())));
    }
    Files.writeString(folder.resolve("report.md"), text);
    System.out.println(text);
  }

  private static String row(History history, Duration refusal, Outage outage) {
    List<Call> calls =
        history.calls().stream()
            .filter(call -> outage.overlaps(call) && !history.hitItsGateway(call))
            .toList();
    Map<Boolean, List<Call>> proxied =
        calls.stream()
            .filter(call -> call.kind() != Kind.REPLAY)
            .collect(Collectors.partitioningBy(call -> call.kind() == Kind.PROXIED));
    return "| %s | %s | %s | %s | %s | %s | %s |%n"
        .formatted(
            outage.name(),
            share(proxied.getOrDefault(true, List.of())),
            share(proxied.getOrDefault(false, List.of())),
            millis(
                calls.stream().filter(call -> call.status() == 503).mapToLong(Call::millis).max()),
            millis(calls.stream().mapToLong(Call::millis).max()),
            millis(history.recovery(outage)),
            new Checker(history.from(outage), refusal).violations().keySet());
  }

  private static String share(List<Call> calls) {
    return calls.stream().filter(Call::succeeded).count() + " of " + calls.size();
  }

  private static String millis(OptionalLong value) {
    return value.isPresent() ? Long.toString(value.getAsLong()) : "none";
  }
}
