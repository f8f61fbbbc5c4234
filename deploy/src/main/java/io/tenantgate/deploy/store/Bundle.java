package io.tenantgate.deploy.store;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.attribute.PosixFilePermissions.fromString;

import io.tenantgate.deploy.process.PrivateFiles;
import io.tenantgate.deploy.process.Programs;
import io.tenantgate.deploy.process.StartFailure;
import java.io.IOException;
import java.net.JarURLConnection;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Locale;
import java.util.Optional;
import java.util.jar.JarEntry;
import org.springframework.util.FileSystemUtils;

/**
 * A server's files inside a jar on the class path. They are unpacked once per user, into the cache
 * folder, because MariaDB alone is over 300 MB.
 *
 * @param name the folder in the cache; it must change when the content does
 * @param prefix what the names of the jar entries start with; it is left off when unpacking
 * @param program the server, relative to the prefix
 * @param companions a pattern for the other entries that are needed, relative to the prefix
 */
record Bundle(String name, String prefix, String program, String companions) {
  static final boolean MAC =
      System.getProperty("os.name", "").toLowerCase(Locale.ROOT).contains("mac");

  /** The unpacked server, unless none is bundled for this platform or it does not run here. */
  Optional<Path> unpack(Path fallbackCache) {
    URL resource = Bundle.class.getResource("/" + prefix + program);
    if (resource == null) {
      return Optional.empty();
    }
    Path folder = cache(fallbackCache).resolve(name);
    try {
      if (!Files.isDirectory(folder)) {
        install(resource, folder);
      }
    } catch (IOException e) {
      throw new StartFailure(name + " cannot be unpacked to " + folder, e);
    }
    return Optional.of(folder.resolve(program))
        .filter(server -> Programs.succeeds(server.toString(), "--version"));
  }

  private void install(URL resource, Path folder) throws IOException {
    Path draft = Files.createTempDirectory(folder.getParent(), name + ".draft");
    try {
      extract(resource, draft);
      Files.move(draft, folder, ATOMIC_MOVE);
    } catch (IOException e) {
      // Another launcher may have been quicker, and its copy is as good.
      if (!Files.isDirectory(folder)) {
        throw e;
      }
    } finally {
      FileSystemUtils.deleteRecursively(draft);
    }
  }

  private void extract(URL resource, Path folder) throws IOException {
    var connection = (JarURLConnection) resource.openConnection();
    connection.setUseCaches(false);
    try (var jar = connection.getJarFile()) {
      for (JarEntry entry : Collections.list(jar.entries())) {
        if (entry.isDirectory() || !entry.getName().startsWith(prefix)) {
          continue;
        }
        String relative = entry.getName().substring(prefix.length());
        Path file = folder.resolve(relative).normalize();
        if (file.startsWith(folder) && (relative.equals(program) || relative.matches(companions))) {
          Files.createDirectories(file.getParent());
          try (var content = jar.getInputStream(entry)) {
            Files.copy(content, file);
          }
          Files.setPosixFilePermissions(file, fromString("rwx------"));
        }
      }
    }
  }

  private static Path cache(Path fallback) {
    String configured = System.getenv().getOrDefault("XDG_CACHE_HOME", "");
    Path base =
        configured.isEmpty()
            ? Path.of(System.getProperty("user.home", ""), ".cache")
            : Path.of(configured);
    Path cache = base.resolve("tenantgate").normalize();
    // Service accounts often have no home folder, or one that they cannot write to.
    boolean usable = cache.isAbsolute() && (cache.toFile().mkdirs() || Files.isWritable(cache));
    return usable ? cache : PrivateFiles.folder(fallback);
  }
}
