package io.tenantgate.system.harness;

import io.tenantgate.deploy.process.Child;
import io.tenantgate.deploy.process.Ports;
import io.tenantgate.deploy.process.Supervisor;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** A server from {@code src/test/node}, which takes its port as its first argument. */
public final class NodeServer extends Child {
  private static final Path FOLDER = Workspace.HOME.resolve("system-tests/src/test/node");

  private final int port;
  private final ProcessBuilder command;

  public NodeServer(String script, int port, String... arguments) {
    super(new Supervisor(Workspace.freshFolder("node-" + port)), script);
    command =
        new ProcessBuilder(Prerequisites.program("node").toString(), script, Integer.toString(port))
            .directory(FOLDER.toFile());
    Prerequisites.file(FOLDER.resolve("node_modules"));
    command.command().addAll(List.of(arguments));
    this.port = port;
    start();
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
