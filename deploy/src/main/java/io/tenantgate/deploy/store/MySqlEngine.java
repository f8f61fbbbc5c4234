package io.tenantgate.deploy.store;

import io.tenantgate.deploy.process.Programs;
import io.tenantgate.deploy.process.StartFailure;
import java.nio.file.Path;

/** MySQL 8, with its own defaults for TLS, authentication and the SQL mode. */
record MySqlEngine(Path mysqld) implements Engine {
  MySqlEngine {
    if (!Programs.succeeds(mysqld.toString(), "--version")) {
      throw new StartFailure("tenantgate.mysqld is " + mysqld + ", which does not run.");
    }
  }

  @Override
  public ProcessBuilder installer(Path data) {
    return run(data, "--initialize-insecure");
  }

  @Override
  public ProcessBuilder server(Path data) {
    // The X protocol would listen on a fixed port of every interface.
    return run(data, "--mysqlx=OFF");
  }

  @Override
  public String onlyAccount(String account, String password) {
    return """
    DROP USER IF EXISTS 'root'@'localhost';
    CREATE USER IF NOT EXISTS %s IDENTIFIED BY '%s';
    """
        .formatted(account, password);
  }

  private ProcessBuilder run(Path data, String option) {
    return new ProcessBuilder(mysqld.toString(), "--no-defaults", "--datadir=" + data, option);
  }
}
