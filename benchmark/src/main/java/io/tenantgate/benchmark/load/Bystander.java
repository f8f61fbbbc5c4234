package io.tenantgate.benchmark.load;

import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiFunction;

/** Repeats a call on a connection of its own until it is closed, and notes how it fares. */
public final class Bystander implements AutoCloseable {
  private final Thread thread;
  private final Samples millis = new Samples();
  private final AtomicInteger calls = new AtomicInteger();
  private final AtomicInteger failures = new AtomicInteger();
  private volatile long lastFailure = System.nanoTime();
  private volatile boolean closed;

  public Bystander(
      int port, Duration pause, BiFunction<Connection, Integer, Connection.Answer> call) {
    thread =
        new Thread(
            () -> {
              try (Connection connection = new Connection(port)) {
                while (!closed) {
                  millis.add(
                      Samples.millisOf(
                          () -> note(call.apply(connection, calls.getAndIncrement()).status())));
                  LockSupport.parkNanos(pause.toNanos());
                }
              } catch (UncheckedIOException e) {
                note(0);
              }
            });
    thread.start();
  }

  /** Sends requests of these sessions in turn. */
  public static Bystander browsing(int port, List<String> cookies) {
    return new Bystander(
        port,
        Duration.ofMillis(10),
        (connection, n) -> connection.get(Target.PATH, cookies.get(n % cookies.size())));
  }

  public int calls() {
    return calls.get();
  }

  public int failures() {
    return failures.get();
  }

  /** As {@link System#nanoTime}. */
  public long lastFailure() {
    return lastFailure;
  }

  public double slowestMillis() {
    return millis.percentile(100);
  }

  @Override
  public void close() {
    closed = true;
    try {
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void note(int status) {
    if (status / 100 != 2) {
      failures.incrementAndGet();
      lastFailure = System.nanoTime();
    }
  }
}
