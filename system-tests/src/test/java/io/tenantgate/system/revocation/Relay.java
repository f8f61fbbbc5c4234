package io.tenantgate.system.revocation;

import io.tenantgate.deploy.process.Ports;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/**
 * A TCP relay that can be cut. A cut holds the bytes back and closes nothing, so the far side gets
 * no sign of it, and old answers still arrive once it is mended.
 */
public final class Relay implements AutoCloseable {
  private final int port = Ports.free();
  private final int targetPort;
  private final ServerSocket listener = new ServerSocket();
  private final Queue<Socket> sockets = new ConcurrentLinkedQueue<>();
  private final Set<Socket> silenced = ConcurrentHashMap.newKeySet();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private volatile CompletableFuture<Boolean> whole = CompletableFuture.completedFuture(true);

  public Relay(int targetPort) throws IOException {
    this.targetPort = targetPort;
    listener.bind(Ports.address(port));
    threads.execute(this::accept);
  }

  public int port() {
    return port;
  }

  public void cut() {
    if (whole.isDone()) {
      whole = new CompletableFuture<>();
    }
  }

  /**
   * Drops all that the present connections carry, as a firewall that forgot them. New ones work.
   */
  public void silence() {
    silenced.addAll(sockets);
  }

  public void mend() {
    whole.complete(true);
    for (Socket socket : silenced) {
      try {
        socket.close();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    silenced.clear();
  }

  @Override
  public void close() throws IOException {
    mend();
    listener.close();
    for (Socket socket : sockets) {
      socket.close();
    }
    threads.shutdownNow();
  }

  private void accept() {
    try {
      while (!listener.isClosed()) {
        join(listener.accept());
      }
    } catch (IOException e) {
      if (!listener.isClosed()) {
        throw new UncheckedIOException(e);
      }
    }
  }

  private void join(Socket near) throws IOException {
    try {
      Socket far = Ports.connect(targetPort);
      far.setSoTimeout(0);
      sockets.removeIf(Socket::isClosed);
      sockets.addAll(List.of(near, far));
      threads.execute(() -> copy(near, far));
      threads.execute(() -> copy(far, near));
    } catch (IOException targetIsDown) {
      near.close();
    }
  }

  private void copy(Socket from, Socket to) {
    byte[] buffer = new byte[8192];
    try (from;
        to) {
      to.setTcpNoDelay(true);
      for (int count; (count = from.getInputStream().read(buffer)) >= 0; ) {
        whole.join();
        if (!silenced.contains(from)) {
          to.getOutputStream().write(buffer, 0, count);
        }
      }
    } catch (IOException closed) {
      // Either side may hang up at any time, and both sockets are closed by now.
    }
  }
}
