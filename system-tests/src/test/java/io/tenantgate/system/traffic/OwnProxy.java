package io.tenantgate.system.traffic;

import io.tenantgate.deploy.process.Child;
import io.tenantgate.deploy.process.Ports;
import io.tenantgate.deploy.process.Supervisor;
import io.tenantgate.deploy.service.Service;
import io.tenantgate.system.harness.Prerequisites;
import io.tenantgate.system.harness.Workspace;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** nginx or Caddy on a shipped configuration, with nothing changed but its two ports. */
final class OwnProxy extends Child {
  private final int port = Ports.free();
  private final ProcessBuilder command;

  private OwnProxy(Path folder, String file, Service gateway, String... arguments)
      throws IOException {
    super(new Supervisor(folder), "proxy");
    String shipped = Files.readString(Workspace.HOME.resolve("deploy/forward-auth").resolve(file));
    Files.writeString(
        folder.resolve(file),
        shipped.replace(":8000", ":" + port).replace(":8080", ":" + gateway.port()));
    command = new ProcessBuilder(arguments).directory(folder.toFile());
    List.of("HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME")
        .forEach(name -> command.environment().put(name, folder.toString()));
    start();
  }

  static OwnProxy nginx(Service gateway) throws IOException {
    Path folder = Workspace.freshFolder("nginx");
    return new OwnProxy(
        folder,
        "nginx.conf",
        gateway,
        Prerequisites.program("nginx").toString(),
        "-p",
        folder.toString(),
        "-c",
        "nginx.conf",
        "-g",
        "daemon off;");
  }

  static OwnProxy caddy(Service gateway) throws IOException {
    return new OwnProxy(
        Workspace.freshFolder("caddy"),
        "Caddyfile",
        gateway,
        Prerequisites.program("caddy").toString(),
        "run",
        "--config",
        "Caddyfile");
  }

  URI url() {
    return URI.create("http://" + Ports.LOOPBACK + ":" + port);
  }

  @Override
  protected ProcessBuilder command() {
    return command;
  }

  @Override
  protected boolean isReady() throws IOException {
    Ports.connect(port).close();
    return true;
  }
}
