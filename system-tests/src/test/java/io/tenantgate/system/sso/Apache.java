package io.tenantgate.system.sso;

import io.tenantgate.deploy.process.Child;
import io.tenantgate.deploy.process.Ports;
import io.tenantgate.deploy.process.Supervisor;
import io.tenantgate.system.harness.Prerequisites;
import io.tenantgate.system.harness.Workspace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Debian's Apache with one of its sign-on modules in front of {@code /private/page}. */
final class Apache extends Child {
  private static final Path MODULES = Path.of("/usr/lib/apache2/modules");

  private final int port;
  private final ProcessBuilder command;

  /** In the settings, {@code FOLDER/state} is a folder that the server may write to. */
  Apache(String module, int port, String settings) throws IOException {
    super(new Supervisor(Workspace.freshFolder("apache-" + module)), "apache");
    String program = Prerequisites.program("apache2").toString();
    Prerequisites.file(MODULES.resolve("mod_" + module + ".so"));
    // Started by root, it serves as another user, who cannot enter the tests' own folder.
    Path folder = Files.createTempDirectory("tenantgate-apache");
    Files.writeString(Files.createDirectory(folder.resolve("private")).resolve("page"), "private");
    Files.writeString(folder.resolve("bye"), "bye");
    Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxr-xr-x"));
    Files.setPosixFilePermissions(
        Files.createDirectory(folder.resolve("state")),
        PosixFilePermissions.fromString("rwxrwxrwx"));
    String modules =
        Stream.of("mpm_event", "authn_core", "authz_core", "authz_user", "headers", module)
            .map(name -> "LoadModule %1$s_module %2$s/mod_%1$s.so\n".formatted(name, MODULES))
            .collect(Collectors.joining());
    Files.writeString(
        folder.resolve("httpd.conf"),
        (modules
                + String.format(
                    Locale.ROOT,
                    """
        ServerName 127.0.0.1:%1$d
        Listen 127.0.0.1:%1$d
        User nobody
        Group nogroup
        PidFile FOLDER/pid
        DefaultRuntimeDir FOLDER
        DocumentRoot FOLDER
        ErrorLog "|/bin/cat"
        Header set X-User "expr=%%{REMOTE_USER}"
        """,
                    port)
                + settings)
            .replace("FOLDER", folder.toString()));
    this.port = port;
    command =
        new ProcessBuilder(
            program, "-DFOREGROUND", "-DNO_DETACH", "-d", folder.toString(), "-f", "httpd.conf");
    start();
  }

  @Override
  protected ProcessBuilder command() {
    return command;
  }

  @Override
  protected boolean isReady() throws IOException {
    Ports.connect(port).close();
    return true;
  }
}
