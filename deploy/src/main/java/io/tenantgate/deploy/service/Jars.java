package io.tenantgate.deploy.service;

import java.nio.file.Files;
import java.nio.file.Path;

/** The two packaged services. */
public record Jars(Path authService, Path gateway) {
  /** In a source tree or in an unpacked archive, whichever this is. */
  public static Jars in(Path home) {
    return Files.exists(home.resolve("pom.xml"))
        ? builtIn(home)
        : new Jars(
            home.resolve("lib/auth-service/tenantgate-auth.jar"),
            home.resolve("lib/gateway/tenantgate-gateway.jar"));
  }

  /** Where the build of this source tree puts them. */
  public static Jars builtIn(Path home) {
    return new Jars(
        home.resolve("auth-service/target/tenantgate-auth.jar"),
        home.resolve("gateway/target/tenantgate-gateway.jar"));
  }
}
