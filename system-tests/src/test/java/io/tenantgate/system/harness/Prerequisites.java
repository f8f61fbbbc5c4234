package io.tenantgate.system.harness;

import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.abort;

import io.tenantgate.deploy.process.Programs;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Programs that some tests need and Maven cannot supply. */
public final class Prerequisites {
  private Prerequisites() {}

  /** The first of these on the PATH. Without one the test is skipped, or fails if CI=true. */
  public static Path program(String... names) {
    return Stream.of(names)
        .flatMap(name -> Programs.find(name).stream())
        .findFirst()
        .orElseGet(() -> missing(names[0] + " is not on the PATH; install it to run this test"));
  }

  public static Path file(Path path) {
    return Files.exists(path) ? path : missing(path + " is missing; install it to run this test");
  }

  private static Path missing(String message) {
    if (Boolean.parseBoolean(System.getenv("CI"))) {
      return fail(message);
    }
    System.err.println("Skipped: " + message);
    return abort(message);
  }
}
