package io.tenantgate.deploy;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import io.tenantgate.deploy.process.PrivateFiles;
import io.tenantgate.deploy.process.StartFailure;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;

/** The folder with everything that survives a restart, held by one launcher at a time. */
record DataFolder(Path path, FileChannel lock) implements AutoCloseable {

  /** The system releases the lock however this process ends, so it is never left stale. */
  static DataFolder lock(Path folder) {
    Path path = PrivateFiles.folder(folder.toAbsolutePath().normalize());
    try {
      FileChannel lock = FileChannel.open(path.resolve("lock"), CREATE, WRITE);
      if (lock.tryLock() == null) {
        lock.close();
        throw new StartFailure(
            "the data folder "
                + path
                + " is in use by another "
                + Launcher.NAME
                + ". Stop that one, or choose a folder with --data.");
      }
      return new DataFolder(path, lock);
    } catch (IOException e) {
      throw new StartFailure("the data folder " + path + " cannot be written", e);
    }
  }

  @Override
  public void close() throws IOException {
    lock.close();
  }
}
