package io.tenantgate.common.access;

import io.tenantgate.common.problem.ErrorCode;
import org.jspecify.annotations.Nullable;

/** The outcome for a request. {@code rule} is the index of the rule that decided it, if one did. */
public sealed interface Decision {
  @Nullable Integer rule();

  /** Why the request does not pass; absent if it does. */
  default @Nullable ErrorCode reason() {
    return null;
  }

  /** Forward it to the pool. */
  record Allow(String pool, @Nullable Integer rule) implements Decision {}

  /** Signing in would help. */
  record SignIn(ErrorCode reason, @Nullable Integer rule) implements Decision {}

  /** Signing in would not help. */
  record Deny(ErrorCode reason, @Nullable Integer rule) implements Decision {}
}
