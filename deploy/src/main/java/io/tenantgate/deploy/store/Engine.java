package io.tenantgate.deploy.store;

import java.nio.file.Path;

/** What differs between running MariaDB and running MySQL. */
interface Engine {
  /** Makes the system tables in a folder that does not exist yet. */
  ProcessBuilder installer(Path data);

  ProcessBuilder server(Path data);

  /** SQL, one statement a line, that removes the installer's accounts and makes this one. */
  String onlyAccount(String account, String password);
}
