package io.tenantgate.deploy.store;

import io.tenantgate.deploy.process.Notebook;
import io.tenantgate.deploy.process.Supervisor;
import java.nio.file.Path;

/** The two stores of one data folder. */
public record Stores(MariaDb mariaDb, Redis redis) {
  public static Stores in(Path folder, Supervisor supervisor, Notebook secrets) {
    return new Stores(
        new MariaDb(supervisor, folder.resolve("mariadb"), secrets),
        new Redis(supervisor, folder.resolve("redis"), secrets));
  }

  public void start() {
    redis.launch();
    mariaDb.start();
    redis.awaitReady();
  }
}
