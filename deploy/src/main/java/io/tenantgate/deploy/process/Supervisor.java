package io.tenantgate.deploy.process;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;

/** Owns a group of children: keeps their logs, notices a death, and stops them all. */
public final class Supervisor implements AutoCloseable {
  private final Path logs;
  private final Deque<Child> newestFirst = new ArrayDeque<>();
  private final CompletableFuture<StartFailure> firstDeath = new CompletableFuture<>();
  private volatile boolean closed;

  public Supervisor(Path logs) {
    this.logs = PrivateFiles.folder(logs);
  }

  /** Waits until a child ends without having been asked to, and says what happened. */
  public StartFailure awaitDeath() {
    return firstDeath.join();
  }

  public boolean isClosed() {
    return closed;
  }

  /** Stops the newest child first, so that none loses a store that it is still using. */
  @Override
  public synchronized void close() {
    closed = true;
    newestFirst.forEach(Child::stop);
  }

  /** Holds the lock over the launch, so that no child can slip in behind {@link #close}. */
  synchronized void admit(Child child, Runnable launch) {
    if (closed) {
      throw new StartFailure("it is being stopped.");
    }
    if (!newestFirst.contains(child)) {
      newestFirst.push(child);
    }
    launch.run();
  }

  void died(StartFailure cause) {
    firstDeath.complete(cause);
  }

  Path logOf(String name) {
    return logs.resolve(name + ".log");
  }
}
