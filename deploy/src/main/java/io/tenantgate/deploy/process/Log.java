package io.tenantgate.deploy.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;

/** The file that a child's output goes to. */
public record Log(Path file) {
  private static final int TAIL_LINES = 25;
  private static final int TAIL_BYTES = 256 * 1024;

  public String text() {
    return last(Long.MAX_VALUE);
  }

  /** The last lines, without stack frames, which would push the cause out of view. */
  public String tail() {
    List<String> lines =
        last(TAIL_BYTES).lines().filter(line -> !line.startsWith("\tat ")).toList();
    return lines.stream()
        .skip(Math.max(0, lines.size() - TAIL_LINES))
        .collect(Collectors.joining("\n  ", "The end of " + file + ":\n  ", ""));
  }

  private String last(long bytes) {
    try (var input = Files.newInputStream(file)) {
      input.skipNBytes(Math.max(0, Files.size(file) - bytes));
      return new String(input.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
