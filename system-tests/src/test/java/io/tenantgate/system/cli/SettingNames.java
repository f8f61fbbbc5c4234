package io.tenantgate.system.cli;

import io.tenantgate.system.harness.Workspace;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The {@code tenantgate.} settings that a service has, read from its compiled settings record. */
final class SettingNames {
  private SettingNames() {}

  /** As environment variables, such as {@code TENANTGATE_PUBLIC_URL}. */
  static List<String> of(String service) throws IOException, ClassNotFoundException {
    return service.equals("gateway")
        ? in("gateway", "io.tenantgate.gateway.settings.GatewaySettings")
        : in("auth-service", "io.tenantgate.auth.foundation.settings.AuthSettings");
  }

  static String asVariable(String setting) {
    return setting.replaceAll("[.-]|(?<=[a-z])(?=[A-Z])", "_").toUpperCase(Locale.ROOT);
  }

  private static List<String> in(String module, String record)
      throws IOException, ClassNotFoundException {
    URL[] path = {classes(module), classes("tenant-common")};
    try (URLClassLoader loader = new URLClassLoader(path, SettingNames.class.getClassLoader())) {
      return under("tenantgate", loader.loadClass(record)).toList();
    }
  }

  private static Stream<String> under(String name, Class<?> type) {
    return type.isRecord()
        ? Stream.of(type.getRecordComponents())
            .flatMap(part -> under(name + "." + part.getName(), part.getType()))
        : Stream.of(asVariable(name));
  }

  private static URL classes(String module) throws IOException {
    return Workspace.HOME.resolve(module + "/target/classes").toUri().toURL();
  }
}
