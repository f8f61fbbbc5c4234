package io.tenantgate.system.harness;

import io.tenantgate.deploy.process.PrivateFiles;
import io.tenantgate.deploy.service.Jars;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.springframework.util.FileSystemUtils;

/** Where a test run keeps its files. They stay afterwards, so that the logs can be read. */
public final class Workspace {
  /** The root of the source tree. */
  public static final Path HOME =
      Path.of(System.getProperty("tenantgate.home", "..")).toAbsolutePath().normalize();

  /** Test classes run in two JVMs side by side, and each has a folder of its own. */
  public static final Path RUN =
      HOME.resolve("system-tests/target/run").resolve(System.getProperty("tenantgate.fork", "1"));

  /** Copies, so that a build in another terminal cannot change a jar under a running JVM. */
  static final Jars JARS = copyJars();

  private Workspace() {}

  /** An empty folder under {@link #RUN}. */
  public static Path freshFolder(String name) {
    Path folder = RUN.resolve(name);
    try {
      FileSystemUtils.deleteRecursively(folder);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return PrivateFiles.folder(folder);
  }

  private static Jars copyJars() {
    Jars built = Jars.builtIn(HOME);
    Path folder = freshFolder("jars");
    try {
      return new Jars(
          Files.copy(built.authService(), folder.resolve("auth.jar")),
          Files.copy(built.gateway(), folder.resolve("gateway.jar")));
    } catch (IOException e) {
      throw new UncheckedIOException("The services are not packaged: run mvn verify in " + HOME, e);
    }
  }
}
