package io.tenantgate.auth.admin.userimport;

import io.tenantgate.common.format.Message;
import io.tenantgate.common.problem.ErrorCode;
import io.tenantgate.common.problem.Refusal;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.PushbackReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.io.IOUtils;

/** An uploaded file, kept on disk so that it can be read more than once in bounded memory. */
final class Upload implements AutoCloseable {
  static final int MAX_BYTES = 128 * 1024 * 1024;

  private final Path file;

  /** Only the owner can read the file, and it is deleted on close. */
  Upload(InputStream body) throws IOException {
    file = Files.createTempFile("tenantgate-import", null);
    try (OutputStream out = Files.newOutputStream(file)) {
      checkSize(IOUtils.copyLarge(body, out, 0, MAX_BYTES + 1L));
    } catch (IOException | RuntimeException e) {
      close();
      throw e;
    }
  }

  static void checkSize(long bytes) {
    if (bytes > MAX_BYTES) {
      throw Refusal.of(ErrorCode.TOO_LARGE, Message.of("import_size"));
    }
  }

  InputStream bytes() throws IOException {
    return Files.newInputStream(file);
  }

  /** Without its byte-order mark. */
  Reader text(Charset charset) throws IOException {
    PushbackReader text =
        new PushbackReader(new BufferedReader(new InputStreamReader(bytes(), charset)));
    int first = text.read();
    if (first >= 0 && first != '\uFEFF') {
      text.unread(first);
    }
    return text;
  }

  @Override
  public void close() throws IOException {
    Files.deleteIfExists(file);
  }
}
