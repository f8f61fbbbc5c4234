package io.tenantgate.deploy.store;

import io.tenantgate.deploy.process.Child;
import io.tenantgate.deploy.process.Notebook;
import io.tenantgate.deploy.process.Ports;
import io.tenantgate.deploy.process.PrivateFiles;
import io.tenantgate.deploy.process.Programs;
import io.tenantgate.deploy.process.StartFailure;
import io.tenantgate.deploy.process.Supervisor;
import io.tenantgate.deploy.process.Task;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.springframework.util.FileSystemUtils;

/**
 * A MariaDB server with one database and one account, which has a generated password. The system
 * property {@code tenantgate.mysqld} puts that MySQL server in its place, to run the tests on it.
 */
public final class MariaDb extends Child {
  public static final String USERNAME = "tenantgate";

  public static final String OPERATOR = "operator";

  private static final String ACCOUNT = "'" + USERNAME + "'@'" + Ports.LOOPBACK + "'";
  private static final String DATABASE =
      """
      CREATE DATABASE IF NOT EXISTS tenantgate CHARACTER SET utf8mb4;
      GRANT ALL ON tenantgate.* TO %s;
      """
          .formatted(ACCOUNT);

  private final Supervisor supervisor;
  private final Path folder;
  private final int port = Ports.free();
  private final String password;
  private String furtherAccounts = "";

  public MariaDb(Supervisor supervisor, Path folder, Notebook secrets) {
    super(supervisor, "mariadb");
    this.supervisor = supervisor;
    this.folder = PrivateFiles.folder(folder);
    this.password = secrets.secret("mariadb.password");
  }

  public String jdbcUrl() {
    return "jdbc:mysql://" + Ports.LOOPBACK + ":" + port + "/tenantgate";
  }

  public String password() {
    return password;
  }

  /** From the next start, {@link #OPERATOR} has every right, and the same password. For tests. */
  public void addOperator() {
    String account = "'" + OPERATOR + "'@'" + Ports.LOOPBACK + "'";
    furtherAccounts =
        "CREATE USER IF NOT EXISTS %s IDENTIFIED BY '%s';\nGRANT ALL ON *.* TO %1$s;\n"
            .formatted(account, password);
  }

  @Override
  protected ProcessBuilder command() {
    Engine engine = engine();
    Path data = folder.resolve("data");
    if (!Files.isDirectory(data)) {
      createDatabase(engine, data);
    }
    // Runs before the first connection is accepted, so the installer's accounts, which have no
    // password, can never be used.
    Path accounts =
        PrivateFiles.write(
            folder.resolve("accounts.sql"),
            engine.onlyAccount(ACCOUNT, password) + DATABASE + furtherAccounts);
    ProcessBuilder server = engine.server(data);
    List<String> command = server.command();
    command.addAll(
        List.of(
            "--bind-address=" + Ports.LOOPBACK,
            "--port=" + port,
            // Relative to the data folder: a socket's whole path may be only about 100 bytes long.
            "--socket=mariadb.sock",
            "--pid-file=mariadb.pid",
            "--init-file=" + accounts));
    if (Programs.runningAsRoot()) {
      command.add("--user=root");
    }
    return server;
  }

  /** The server speaks first, and only once it has run the init file. */
  @Override
  protected boolean isReady() throws IOException {
    try (var socket = Ports.connect(port)) {
      return socket.getInputStream().read() >= 0;
    }
  }

  /** Works in a draft folder, so that an interrupted first start leaves no half-made database. */
  private void createDatabase(Engine engine, Path data) {
    Path draft = folder.resolve("draft");
    try {
      FileSystemUtils.deleteRecursively(draft);
      new Task(supervisor, "mariadb-install", engine.installer(draft)).complete();
      Files.move(draft, data);
    } catch (IOException e) {
      throw new StartFailure("the database cannot be created in " + folder, e);
    }
  }

  private Engine engine() {
    String mysqld = System.getProperty("tenantgate.mysqld");
    return mysqld == null
        ? MariaDbEngine.find(folder.resolve("cache"))
        : new MySqlEngine(Path.of(mysqld));
  }
}
