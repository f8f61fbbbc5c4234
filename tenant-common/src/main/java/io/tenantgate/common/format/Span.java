package io.tenantgate.common.format;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A duration as the API writes it: {@code 90s}, {@code 30m}, {@code 12h} or {@code 14d}. */
public record Span(long seconds) {
  private static final Pattern FORM = Pattern.compile("(\\d{1,9})([smhd])");

  @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
  public static Span parse(String text) {
    Matcher match = FORM.matcher(text);
    if (!match.matches()) {
      throw new InvalidValue("duration");
    }
    long unit =
        switch (match.group(2)) {
          case "d" -> 86_400;
          case "h" -> 3_600;
          case "m" -> 60;
          default -> 1;
        };
    return new Span(Long.parseLong(match.group(1)) * unit);
  }

  public long millis() {
    return seconds * 1000;
  }

  public Duration duration() {
    return Duration.ofSeconds(seconds);
  }

  @JsonValue
  @Override
  public String toString() {
    if (seconds == 0 || seconds % 60 != 0) {
      return seconds + "s";
    }
    if (seconds % 3_600 != 0) {
      return seconds / 60 + "m";
    }
    return seconds % 86_400 != 0 ? seconds / 3_600 + "h" : seconds / 86_400 + "d";
  }
}
