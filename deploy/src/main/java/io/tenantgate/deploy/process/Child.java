package io.tenantgate.deploy.process;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A program that can be started, stopped and started again with the same ports and files. */
public abstract class Child implements AutoCloseable {
  private static final Duration START_LIMIT = Duration.ofMinutes(3);
  private static final Duration STOP_LIMIT = Duration.ofSeconds(30);
  private static final Duration POLL = Duration.ofMillis(100);

  private final Supervisor supervisor;
  private final String name;
  private final Log log;
  private volatile @Nullable Run run;

  protected Child(Supervisor supervisor, String name) {
    this.supervisor = supervisor;
    this.name = name;
    this.log = new Log(supervisor.logOf(name));
  }

  protected abstract ProcessBuilder command();

  /** Asked again and again after a launch; an exception means "not yet". */
  protected abstract boolean isReady() throws IOException;

  /** Whether ending with this status, unasked, is a failure. For a server it always is. */
  protected boolean isFailure(int exitStatus) {
    return true;
  }

  public final void start() {
    launch();
    awaitReady();
  }

  /** Starts the program without waiting for it, so that several can start side by side. */
  public final void launch() {
    if (!isRunning()) {
      ProcessBuilder command = command();
      supervisor.admit(this, () -> run = spawn(command));
    }
  }

  public final void awaitReady() {
    Process process = current().process;
    long deadline = System.nanoTime() + START_LIMIT.toNanos();
    while (!answers()) {
      if (endsWithin(process, POLL)) {
        throw death(process);
      }
      if (System.nanoTime() - deadline > 0) {
        throw new StartFailure(
            name + " was not ready after " + START_LIMIT.toSeconds() + " s. " + log.tail());
      }
    }
  }

  /** Waits for the program to end by itself, and returns its exit status. */
  public final int awaitExit() {
    Process process = current().process;
    if (!endsWithin(process, START_LIMIT)) {
      throw new StartFailure(name + " is still running. " + log.tail());
    }
    return process.exitValue();
  }

  /** Asks the program to end (SIGTERM), and kills it if it does not. */
  public final void stop() {
    if (isRunning()) {
      Run stopping = current();
      stopping.endExpected = true;
      thaw();
      stopping.process.descendants().forEach(ProcessHandle::destroy);
      stopping.process.destroy();
      if (!endsWithin(stopping.process, STOP_LIMIT)) {
        kill();
      }
    }
    awaitWatchdog();
  }

  /** Ends the program with no chance to tidy up (SIGKILL), as a crash would. */
  public final void kill() {
    current().endExpected = true;
    current().process.destroyForcibly();
    awaitWatchdog();
  }

  public final void restart() {
    stop();
    start();
  }

  /** Suspends the program (SIGSTOP): its connections stay open and nothing answers on them. */
  public final void freeze() {
    signal("STOP");
  }

  public final void thaw() {
    signal("CONT");
  }

  public final boolean isRunning() {
    Run latest = run;
    return latest != null && latest.process.isAlive();
  }

  public final ProcessHandle handle() {
    return current().process.toHandle();
  }

  public final Log log() {
    return log;
  }

  @Override
  public final void close() {
    stop();
  }

  @Override
  public final String toString() {
    return name;
  }

  private Run spawn(ProcessBuilder command) {
    var detached = new ProcessBuilder(Watchdog.detached(command.command()));
    detached.environment().clear();
    detached.environment().putAll(command.environment());
    try {
      Process process =
          detached
              .directory(command.directory())
              .redirectErrorStream(true)
              .redirectOutput(Redirect.appendTo(log.file().toFile()))
              .start();
      var started = new Run(process, Watchdog.watch(process));
      var unused = process.onExit().thenRun(() -> ended(started));
      return started;
    } catch (IOException e) {
      throw new StartFailure(name + " could not be run", e);
    }
  }

  private void ended(Run ended) {
    ended.watchdog.destroyForcibly();
    if (!ended.endExpected && isFailure(ended.process.exitValue())) {
      supervisor.died(death(ended.process));
    }
  }

  private void awaitWatchdog() {
    Run latest = run;
    if (latest != null) {
      endsWithin(latest.watchdog, STOP_LIMIT);
    }
  }

  private StartFailure death(Process process) {
    return new StartFailure(name + " ended with status " + process.exitValue() + ". " + log.tail());
  }

  private boolean answers() {
    try {
      return isReady();
    } catch (IOException e) {
      return false;
    }
  }

  private void signal(String signal) {
    if (isRunning()) {
      Programs.succeeds("/bin/sh", "-c", "kill -" + signal + " " + handle().pid());
    }
  }

  private Run current() {
    Run latest = run;
    if (latest == null) {
      throw new IllegalStateException(name + " has not been launched");
    }
    return latest;
  }

  private static boolean endsWithin(Process process, Duration limit) {
    try {
      return process.waitFor(limit.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new StartFailure("the wait for a child was interrupted", e);
    }
  }

  private static final class Run {
    final Process process;
    final Process watchdog;
    volatile boolean endExpected;

    Run(Process process, Process watchdog) {
      this.process = process;
      this.watchdog = watchdog;
    }
  }
}
