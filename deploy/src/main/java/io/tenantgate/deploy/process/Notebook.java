package io.tenantgate.deploy.process;

import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Optional;
import java.util.Properties;

/** Values that must be the same at the next start, in a private properties file. */
public final class Notebook {
  private static final SecureRandom RANDOM = new SecureRandom();

  private final Path file;
  private final Properties values = new Properties();

  public Notebook(Path file) {
    this.file = file;
    if (Files.exists(file)) {
      try (var reader = Files.newBufferedReader(file)) {
        values.load(reader);
      } catch (IOException e) {
        throw new StartFailure("the file " + file + " cannot be read", e);
      }
    }
  }

  public Optional<String> get(String name) {
    return Optional.ofNullable(values.getProperty(name));
  }

  public void put(String name, String value) {
    values.setProperty(name, value);
    var text = new StringWriter();
    try {
      values.store(text, null);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    PrivateFiles.write(file, text.toString());
  }

  /** A 256-bit secret, generated on first use. */
  public String secret(String name) {
    return secret(name, 32);
  }

  /** A secret in hexadecimal, which needs no quoting in SQL, a shell or a configuration file. */
  public String secret(String name, int bytes) {
    if (get(name).isEmpty()) {
      byte[] random = new byte[bytes];
      RANDOM.nextBytes(random);
      put(name, HexFormat.of().formatHex(random));
    }
    return get(name).orElseThrow();
  }
}
