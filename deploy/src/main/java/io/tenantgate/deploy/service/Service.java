package io.tenantgate.deploy.service;

import io.tenantgate.deploy.process.Child;
import io.tenantgate.deploy.process.Ports;
import io.tenantgate.deploy.process.Supervisor;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;

/** An auth service or a gateway. */
public final class Service extends Child {
  private final ProcessBuilder command;
  private final int port;
  private final int managementPort;

  Service(
      Supervisor supervisor, String name, ProcessBuilder command, int port, int managementPort) {
    super(supervisor, name);
    this.command = command;
    this.port = port;
    this.managementPort = managementPort;
  }

  public int port() {
    return port;
  }

  public URI url() {
    return URI.create("http://" + Ports.LOOPBACK + ":" + port);
  }

  public URI managementUrl() {
    return URI.create("http://" + Ports.LOOPBACK + ":" + managementPort);
  }

  @Override
  protected ProcessBuilder command() {
    return command;
  }

  @Override
  protected boolean isReady() throws IOException {
    URI readiness = managementUrl().resolve("/actuator/health/readiness");
    var connection = (HttpURLConnection) readiness.toURL().openConnection(Proxy.NO_PROXY);
    connection.setConnectTimeout(2000);
    connection.setReadTimeout(10_000);
    try {
      return connection.getResponseCode() == HttpURLConnection.HTTP_OK;
    } finally {
      connection.disconnect();
    }
  }
}
