package io.tenantgate.deploy.process;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.SYNC;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.nio.file.attribute.PosixFilePermissions.asFileAttribute;
import static java.nio.file.attribute.PosixFilePermissions.fromString;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Files and folders that only their owner can read, from the moment they exist. */
public final class PrivateFiles {
  private PrivateFiles() {}

  public static Path folder(Path folder) {
    try {
      return Files.isDirectory(folder)
          ? folder
          : Files.createDirectories(folder, asFileAttribute(fromString("rwx------")));
    } catch (IOException e) {
      throw new StartFailure("the folder " + folder + " cannot be created", e);
    }
  }

  /** Replaces the file in one step, so that a crash leaves the old content or the new. */
  public static Path write(Path file, String content) {
    Path draft = file.resolveSibling(file.getFileName() + ".new");
    try {
      Files.deleteIfExists(draft);
      Files.createFile(draft, asFileAttribute(fromString("rw-------")));
      Files.writeString(draft, content, WRITE, SYNC);
      return Files.move(draft, file, ATOMIC_MOVE);
    } catch (IOException e) {
      throw new StartFailure("the file " + file + " cannot be written", e);
    }
  }
}
