package io.tenantgate.deploy.service;

import io.tenantgate.deploy.process.Ports;
import io.tenantgate.deploy.process.StartFailure;
import io.tenantgate.deploy.process.Supervisor;
import io.tenantgate.deploy.store.MariaDb;
import io.tenantgate.deploy.store.Redis;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** Collects the settings of one {@link Service}. The last word on a setting wins. */
public final class ServiceBuilder {
  private final Supervisor supervisor;
  private final String name;
  private final Path jar;
  private final List<String> jvmOptions = new ArrayList<>();
  private final Map<String, String> arguments = new LinkedHashMap<>();
  private final Map<String, String> environment = new LinkedHashMap<>();
  private Path javaHome = Path.of(System.getProperty("java.home"));
  private int port = Ports.free();

  public ServiceBuilder(Supervisor supervisor, String name, Path jar) {
    this.supervisor = supervisor;
    this.name = name;
    this.jar = jar;
    set("server.address", Ports.LOOPBACK);
    set("management.server.address", Ports.LOOPBACK);
  }

  public ServiceBuilder port(int port) {
    this.port = port;
    return this;
  }

  public boolean has(String setting) {
    return arguments.containsKey(setting) || environment.containsKey(variableOf(setting));
  }

  public int port() {
    return port;
  }

  /** Passes a setting as an argument, which every user of the machine can see. */
  public ServiceBuilder set(String setting, Object value) {
    arguments.put(setting, value.toString());
    return this;
  }

  /** Passes a setting in the environment, as secrets must be. */
  public ServiceBuilder setPrivately(String setting, Object value) {
    without(setting);
    environment.put(variableOf(setting), value.toString());
    return this;
  }

  public ServiceBuilder without(String setting) {
    arguments.remove(setting);
    environment.remove(variableOf(setting));
    return this;
  }

  public ServiceBuilder environment(Map<String, String> variables) {
    environment.putAll(variables);
    return this;
  }

  public ServiceBuilder javaHome(Path home) {
    javaHome = home;
    return this;
  }

  public ServiceBuilder jvmOptions(String... options) {
    jvmOptions.addAll(List.of(options));
    return this;
  }

  public ServiceBuilder using(Redis redis) {
    return set("spring.data.redis.host", Ports.LOOPBACK)
        .set("spring.data.redis.port", redis.port())
        .set("spring.data.redis.username", Redis.USERNAME)
        .setPrivately("spring.data.redis.password", redis.password());
  }

  public ServiceBuilder using(MariaDb mariaDb) {
    return set("spring.datasource.url", mariaDb.jdbcUrl())
        .set("spring.datasource.username", MariaDb.USERNAME)
        .setPrivately("spring.datasource.password", mariaDb.password());
  }

  public ServiceBuilder mailingTo(int smtpPort) {
    return set("spring.mail.host", Ports.LOOPBACK)
        .set("spring.mail.port", smtpPort)
        // Or the mail library looks this machine's name up, which can take seconds.
        .set("spring.mail.properties.mail.smtp.localhost", "localhost")
        .set("spring.mail.properties.mail.from", "no-reply@tenantgate.example")
        .setPrivately(
            "tenantgate.mail.from",
            environment.getOrDefault(
                variableOf("tenantgate.mail.from"), "Tenantgate <no-reply@tenantgate.example>"));
  }

  public ServiceBuilder authServices(List<Service> services) {
    return set(
        "tenantgate.auth-servers",
        services.stream().map(each -> each.url().toString()).collect(Collectors.joining(",")));
  }

  /** The service, not yet started. */
  public Service build() {
    if (!Files.isRegularFile(jar)) {
      throw new StartFailure(jar + " is missing. Build it with: mvn -Dquick -DskipTests package");
    }
    int managementPort = Ports.free();
    var command = new ArrayList<String>();
    command.add(javaHome.resolve("bin/java").toString());
    command.addAll(jvmOptions);
    command.addAll(List.of("-jar", jar.toString()));
    command.add("--server.port=" + port);
    command.add("--management.server.port=" + managementPort);
    arguments.forEach((setting, value) -> command.add("--" + setting + "=" + value));

    var process = new ProcessBuilder(command);
    // Variables meant for some other Spring application must not point this one at its stores.
    process.environment().keySet().removeIf(ServiceBuilder::isSetting);
    process.environment().putAll(environment);
    return new Service(supervisor, name, process, port, managementPort);
  }

  public Service start() {
    Service service = build();
    service.start();
    return service;
  }

  private static boolean isSetting(String variable) {
    return variable.matches("(SPRING|SERVER|MANAGEMENT|TENANTGATE)_.*");
  }

  private static String variableOf(String setting) {
    return setting.replace('.', '_').replace('-', '_').toUpperCase(Locale.ROOT);
  }
}
