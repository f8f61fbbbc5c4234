package io.tenantgate.system.harness;

import io.tenantgate.deploy.service.ServiceBuilder;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Defaults that break code which relies on them: a locale in which I is not the capital of i, one
 * with other digits for formats, a zone 45 minutes off the hour, and a charset of one byte.
 */
public final class UnusualMachine {
  public static final List<String> JVM_OPTIONS =
      List.of(
          "-Duser.language=tr",
          "-Duser.country=TR",
          "-Duser.language.format=ar",
          "-Duser.country.format=EG",
          "-Duser.timezone=Pacific/Chatham",
          "-Dfile.encoding=ISO-8859-9",
          "-Dstdout.encoding=ISO-8859-9",
          "-Dstderr.encoding=ISO-8859-9");

  private static final Pattern VERSION = Pattern.compile("(?m)^JAVA_VERSION=\"(\\d+)");

  private UnusualMachine() {}

  /** Runs the service with these defaults, on the newest JDK that is installed. */
  static ServiceBuilder host(ServiceBuilder service) {
    return service.javaHome(newestJdk()).jvmOptions(JVM_OPTIONS.toArray(String[]::new));
  }

  public static Path newestJdk() {
    File running = new File(System.getProperty("java.home"));
    Stream<File> installed =
        Stream.of(new File("/usr/lib/jvm"), running.getParentFile())
            .map(File::listFiles)
            .filter(Objects::nonNull)
            .flatMap(Stream::of)
            .filter(home -> new File(home, "bin/java").canExecute());
    return Stream.concat(Stream.of(running), installed)
        .map(File::toPath)
        .max(Comparator.comparingInt(UnusualMachine::featureVersion))
        .orElseThrow();
  }

  private static int featureVersion(Path home) {
    Path release = home.resolve("release");
    try {
      Matcher version = VERSION.matcher(Files.exists(release) ? Files.readString(release) : "");
      return version.find() ? Integer.parseInt(version.group(1)) : 0;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
