package io.tenantgate.deploy.process;

import java.io.File;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;

/** The programs installed on this machine. */
public final class Programs {
  private Programs() {}

  /** Looks on the PATH, then in /usr/sbin, which holds servers but is not on most users' PATH. */
  public static Optional<Path> find(String name) {
    String folders = System.getenv().getOrDefault("PATH", "") + File.pathSeparator + "/usr/sbin";
    return Arrays.stream(folders.split(File.pathSeparator))
        .filter(folder -> !folder.isEmpty())
        .map(folder -> Path.of(folder, name).toAbsolutePath())
        .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
        .findFirst();
  }

  /** Runs a short command to its end. */
  public static boolean succeeds(String... command) {
    try {
      var builder = new ProcessBuilder(command).redirectErrorStream(true);
      return builder.redirectOutput(Redirect.DISCARD).start().onExit().join().exitValue() == 0;
    } catch (IOException e) {
      return false;
    }
  }

  public static boolean runningAsRoot() {
    return "root".equals(System.getProperty("user.name"));
  }
}
