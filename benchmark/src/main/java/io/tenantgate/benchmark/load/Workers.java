package io.tenantgate.benchmark.load;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;

/** Runs one piece of work on several threads at once. */
public final class Workers {
  private Workers() {}

  /** Waits for all of them, and fails if any did. */
  public static void run(int count, Runnable work) {
    ExecutorService threads = Executors.newFixedThreadPool(count);
    try {
      CompletableFuture.allOf(
              IntStream.range(0, count)
                  .mapToObj(i -> CompletableFuture.runAsync(work, threads))
                  .toArray(CompletableFuture<?>[]::new))
          .join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    } finally {
      threads.shutdownNow();
    }
  }
}
