package io.tenantgate.cli.file;

import static java.util.Objects.requireNonNull;

import io.tenantgate.cli.exit.Exit;
import io.tenantgate.cli.exit.Failure;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** A file that the user names. It appears whole or not at all, and only its owner can read it. */
public record Output(Path path) {
  public void write(InputStream content) {
    try {
      if (Files.exists(path) && !Files.isRegularFile(path)) {
        // A device or a named pipe is written to, and not replaced.
        copy(content, path);
        return;
      }
      Path file = Files.exists(path) ? path.toRealPath() : path.toAbsolutePath();
      Path draft = Files.createTempFile(requireNonNull(file.getParent()), ".tenantgate", ".part");
      draft.toFile().deleteOnExit();
      copy(content, draft);
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw new Failure(Exit.FAILED, path + " was not written: " + Input.reason(e) + ".");
    }
  }

  private static void copy(InputStream content, Path file) throws IOException {
    try (OutputStream out = Files.newOutputStream(file)) {
      content.transferTo(out);
    }
  }
}
