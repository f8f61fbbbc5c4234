package io.tenantgate.benchmark.load;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Something answered other than it should, so no figure of this run may be reported. */
public final class VoidRun extends RuntimeException {
  private static final long serialVersionUID = 1L;
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  public VoidRun(String message) {
    super(message);
  }

  public static void unless(boolean expected, String otherwise) {
    if (!expected) {
      throw new VoidRun(otherwise);
    }
  }

  public static void unlessSoon(String what, BooleanSupplier done) {
    long end = System.nanoTime() + PATIENCE.toNanos();
    while (!done.getAsBoolean()) {
      unless(System.nanoTime() - end < 0, "gave up waiting for " + what);
      LockSupport.parkNanos(100_000_000);
    }
  }
}
