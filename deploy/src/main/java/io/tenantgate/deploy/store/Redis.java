package io.tenantgate.deploy.store;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.tenantgate.deploy.process.Child;
import io.tenantgate.deploy.process.Notebook;
import io.tenantgate.deploy.process.Ports;
import io.tenantgate.deploy.process.PrivateFiles;
import io.tenantgate.deploy.process.Programs;
import io.tenantgate.deploy.process.StartFailure;
import io.tenantgate.deploy.process.Supervisor;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Path;
import java.util.Locale;

/** A Redis server that survives restarts and is as restricted as a managed one. */
public final class Redis extends Child {
  /** The services' account. */
  public static final String USERNAME = "tenantgate";

  @SuppressWarnings("InlineFormatString") // A whole configuration file reads better apart.
  private static final String CONFIGURATION =
      """
      bind %s
      port %d
      dir .
      save ""
      appendonly yes
      appendfsync everysec
      hash-max-ziplist-value 1024
      lazyfree-lazy-expire yes
      notify-keyspace-events ""
      requirepass %s
      user %s on >%s ~* &* +@all -@admin +client|setname -config -keys -scan -rename -renamenx \
      -flushall -flushdb
      """;

  private final Path folder;
  private final int port = Ports.free();
  private final String password;
  private final String operatorPassword;

  public Redis(Supervisor supervisor, Path folder, Notebook secrets) {
    super(supervisor, "redis");
    this.folder = PrivateFiles.folder(folder);
    this.password = secrets.secret("redis.password");
    this.operatorPassword = secrets.secret("redis.operator-password");
  }

  public int port() {
    return port;
  }

  public String password() {
    return password;
  }

  /** The password of the user {@code default}, who may run every command. */
  public String operatorPassword() {
    return operatorPassword;
  }

  @Override
  protected ProcessBuilder command() {
    Path configuration =
        PrivateFiles.write(
            folder.resolve("redis.conf"),
            String.format(
                Locale.ROOT,
                CONFIGURATION,
                Ports.LOOPBACK,
                port,
                operatorPassword,
                USERNAME,
                password));
    return new ProcessBuilder(server().toString(), configuration.toString())
        .directory(folder.toFile());
  }

  /** Redis accepts connections while it still loads its data, but answers PING only afterwards. */
  @Override
  protected boolean isReady() throws IOException {
    try (var socket = Ports.connect(port)) {
      String commands = "AUTH " + USERNAME + " " + password + "\r\nPING\r\n";
      socket.getOutputStream().write(commands.getBytes(US_ASCII));
      var replies = new BufferedReader(new InputStreamReader(socket.getInputStream(), US_ASCII));
      return "+OK".equals(replies.readLine()) && "+PONG".equals(replies.readLine());
    }
  }

  private Path server() {
    String program = bundledProgram();
    return new Bundle(program, "", program, "")
        .unpack(folder.resolve("cache"))
        .or(() -> Programs.find("redis-server"))
        .orElseThrow(
            () ->
                new StartFailure(
                    "the bundled Redis does not run on this system. Install Redis 6.2 or newer, so"
                        + " that redis-server is on the PATH."));
  }

  private static String bundledProgram() {
    boolean arm = "aarch64".equals(System.getProperty("os.arch"));
    if (Bundle.MAC) {
      return "redis-server-6.2.6-v5-darwin-" + (arm ? "arm64" : "amd64");
    }
    return arm ? "redis-server-6.2.7-linux-arm64" : "redis-server-6.2.6-v5-linux-amd64";
  }
}
