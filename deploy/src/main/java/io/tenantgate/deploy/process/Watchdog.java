package io.tenantgate.deploy.process;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.util.List;
import java.util.stream.Stream;

/**
 * Ends a child when this JVM dies without running its shutdown hooks, as on SIGKILL.
 *
 * <p>A shell waits on a pipe whose other end only this JVM holds. The system closes that end
 * however the JVM dies.
 */
final class Watchdog {
  private static final String SCRIPT =
      """
      trap '' INT HUP TERM
      read -r _
      kill -CONT "$1" && kill -TERM "$1" || exit
      waited=0
      while [ "$waited" -lt 15 ]; do
        sleep 1
        kill -0 "$1" || exit
        waited=$((waited + 1))
      done
      kill -KILL "$1"
      """;

  private Watchdog() {}

  /** Returns the watchdog, which is to be killed once the child has ended. */
  static Process watch(Process child) throws IOException {
    var command = List.of("/bin/sh", "-c", SCRIPT, "watchdog", Long.toString(child.pid()));
    return new ProcessBuilder(detached(command))
        .redirectErrorStream(true)
        .redirectOutput(Redirect.DISCARD)
        .start();
  }

  /**
   * Takes a command out of the terminal's process group where the system can. Ctrl-C would
   * otherwise stop the stores while the services still use them.
   */
  static List<String> detached(List<String> command) {
    return Stream.concat(Programs.find("setsid").map(Object::toString).stream(), command.stream())
        .toList();
  }
}
