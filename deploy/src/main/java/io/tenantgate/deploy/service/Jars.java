package io.tenantgate.deploy.service;

import java.nio.file.Path;

/** The two packaged services. */
public record Jars(Path authService, Path gateway) {
  /** Where the build of this source tree puts them. */
  public static Jars builtIn(Path home) {
    return new Jars(
        home.resolve("auth-service/target/tenantgate-auth.jar"),
        home.resolve("gateway/target/tenantgate-gateway.jar"));
  }
}
