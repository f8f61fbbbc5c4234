package io.tenantgate.benchmark.row;

import com.google.errorprone.annotations.FormatMethod;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The table of results. Progress goes to standard error. */
public final class Report {
  private final List<String> lines = new ArrayList<>();

  public String markdown(Plan plan) {
    return text(
            "Java %s, %d cores; %d rounds of %d s, after %d s of warm-up.\n\n",
            Runtime.version(),
            Runtime.getRuntime().availableProcessors(),
            plan.rounds(),
            plan.seconds(),
            plan.warmUp())
        + "| Work | Measured | Target | Met |\n|---|---|---|---|\n"
        + String.join("\n", lines)
        + "\n";
  }

  void add(String work, String measured, String target, boolean met) {
    line(work, measured, target, met ? "yes" : "**missed**");
  }

  /** For a figure that has no target. */
  void add(String work, String measured) {
    line(work, measured, "", "");
  }

  @FormatMethod
  static String text(String format, Object... values) {
    return String.format(Locale.ROOT, format, values);
  }

  static void progress(String message) {
    System.err.println(message);
  }

  private void line(String... cells) {
    String line = "| " + String.join(" | ", cells) + " |";
    lines.add(line);
    progress(line);
  }
}
