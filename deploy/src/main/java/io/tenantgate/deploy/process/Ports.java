package io.tenantgate.deploy.process;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** Finds and checks ports on the loopback interface. */
public final class Ports {
  public static final String LOOPBACK = "127.0.0.1";

  // Below the range that systems use for outgoing connections, one of which could otherwise take
  // the port in the seconds that a child needs to bind it.
  private static final int FIRST = 20_000;
  private static final int END = 32_000;
  private static final Set<Integer> handedOut = ConcurrentHashMap.newKeySet();

  private static @Nullable FileChannel reservations;

  private Ports() {}

  /** A port that is free now and that this JVM has not been given before. */
  public static int free() {
    for (int attempt = 0; attempt < 1000; attempt++) {
      int port = ThreadLocalRandom.current().nextInt(FIRST, END);
      if (reserve(port) && claim(port)) {
        return port;
      }
    }
    throw new StartFailure("no port is free between " + FIRST + " and " + END + ".");
  }

  /** Takes this port out of the choice of {@link #free}, and says whether it was still in it. */
  public static boolean claim(int port) {
    return handedOut.add(port) && isFree(port);
  }

  /**
   * Keeps this user's other launchers off a port that is not bound yet, by locking its byte of one
   * file until this JVM ends.
   */
  private static synchronized boolean reserve(int port) {
    try {
      if (reservations == null) {
        Path file =
            Path.of(
                System.getProperty("java.io.tmpdir"),
                "tenantgate-ports-" + System.getProperty("user.name"));
        reservations =
            FileChannel.open(
                file,
                StandardOpenOption.CREATE,
                StandardOpenOption.WRITE,
                LinkOption.NOFOLLOW_LINKS);
      }
      return reservations.tryLock(port, 1, false) != null;
    } catch (OverlappingFileLockException e) {
      return false;
    } catch (IOException e) {
      // Without the file a clash is still unlikely.
      return true;
    }
  }

  public static InetSocketAddress address(int port) throws IOException {
    return new InetSocketAddress(InetAddress.getAllByName(LOOPBACK)[0], port);
  }

  /** A connection whose reads give up after two seconds. */
  public static Socket connect(int port) throws IOException {
    var socket = new Socket(address(port).getAddress(), port);
    socket.setSoTimeout(2000);
    return socket;
  }

  public static boolean isFree(int port) {
    try (var socket = new ServerSocket()) {
      socket.bind(address(port));
      return true;
    } catch (IOException e) {
      return false;
    }
  }
}
