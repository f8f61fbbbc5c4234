package io.tenantgate.system.harness;

import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Phaser;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.awaitility.core.ConditionFactory;
import org.awaitility.core.ThrowingRunnable;

/** Waiting for things, and making things happen at once. */
public final class Timing {
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  private Timing() {}

  /** Retries until the assertions hold. The limit is generous, so this says nothing of speed. */
  public static void eventually(ThrowingRunnable assertions) {
    polling().atMost(PATIENCE).untilAsserted(assertions);
  }

  /** Repeats the assertions for this long. Unlike {@link #eventually}, one failure is final. */
  public static void throughout(Duration duration, Runnable assertions) {
    Instant end = Instant.now().plus(duration);
    polling()
        .atMost(PATIENCE.plus(duration))
        .until(
            () -> {
              assertions.run();
              return Instant.now().isAfter(end);
            });
  }

  /** For a deadline that cannot be watched: looking would renew it, or it is the promise itself. */
  public static void letPass(Duration duration) {
    await().pollDelay(duration).atMost(PATIENCE.plus(duration)).until(() -> true);
  }

  /** Runs the step on this many threads, released together, and returns the results in order. */
  public static <T> List<T> inParallel(int count, IntFunction<T> step) {
    ExecutorService threads = Executors.newFixedThreadPool(count);
    try {
      var gate = new Phaser(count);
      List<CompletableFuture<T>> results =
          IntStream.range(0, count)
              .mapToObj(
                  i ->
                      CompletableFuture.supplyAsync(
                          () -> {
                            gate.arriveAndAwaitAdvance();
                            return step.apply(i);
                          },
                          threads))
              .toList();
      return results.stream().map(CompletableFuture::join).toList();
    } finally {
      threads.shutdownNow();
    }
  }

  private static ConditionFactory polling() {
    return await().pollInSameThread().pollDelay(Duration.ZERO).pollInterval(Duration.ofMillis(100));
  }
}
