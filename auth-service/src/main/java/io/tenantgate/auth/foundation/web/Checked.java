package io.tenantgate.auth.foundation.web;

import io.tenantgate.common.problem.Refusal;
import java.util.List;

/** What was read. If there are mistakes, the value lacks those fields or has placeholders. */
public record Checked<T>(T value, List<Refusal.Mistake> mistakes) {
  public T orRefuse() {
    if (!mistakes.isEmpty()) {
      throw Refusal.ofMistakes(mistakes);
    }
    return value;
  }
}
