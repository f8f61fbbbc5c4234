package io.tenantgate.common.check;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.tenantgate.common.format.Message;

/**
 * The result of one check.
 *
 * @param message what was found and, unless that is fine, what to change
 */
public record Finding(String check, Level level, Message message) {
  /** An error breaks a promise now or may at any time; a warning takes a further failure. */
  public enum Level {
    @JsonProperty("ok")
    OK,
    @JsonProperty("warning")
    WARNING,
    @JsonProperty("error")
    ERROR
  }

  public static Finding ok(String check, Message message) {
    return new Finding(check, Level.OK, message);
  }

  public static Finding warning(String check, Message message) {
    return new Finding(check, Level.WARNING, message);
  }

  public static Finding error(String check, Message message) {
    return new Finding(check, Level.ERROR, message);
  }

  /** Compares another machine's clock, read between two readings of ours. All are epoch millis. */
  public static Finding ofClock(String check, long before, long theirs, long after) {
    long apart = Math.max(before - theirs, theirs - after);
    return apart > 2000
        ? warning(check, Message.of("check_clock_apart", apart / 1000))
        : ok(check, Message.of("check_clock"));
  }
}
