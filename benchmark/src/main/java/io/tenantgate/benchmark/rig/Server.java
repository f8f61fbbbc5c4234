package io.tenantgate.benchmark.rig;

import io.tenantgate.deploy.process.Child;
import io.tenantgate.deploy.process.Ports;
import io.tenantgate.deploy.process.Supervisor;
import java.io.IOException;
import java.util.List;

/** A baseline or the upstream: a program that is ready once its port is open. */
public final class Server extends Child {
  private final int port;
  private final List<String> command;

  Server(Supervisor supervisor, String name, int port, List<String> command) {
    super(supervisor, name);
    this.port = port;
    this.command = command;
  }

  public int port() {
    return port;
  }

  String url() {
    return "http://" + Ports.LOOPBACK + ":" + port;
  }

  @Override
  protected ProcessBuilder command() {
    return new ProcessBuilder(command);
  }

  @Override
  protected boolean isReady() throws IOException {
    Ports.connect(port).close();
    return true;
  }
}
