package io.tenantgate.system.redis;

import static io.tenantgate.system.harness.Timing.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.deploy.process.Child;
import io.tenantgate.deploy.process.Ports;
import io.tenantgate.deploy.process.PrivateFiles;
import io.tenantgate.system.harness.Prerequisites;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One {@code redis-server} of the machine's, as a data node or a Sentinel, speaking only TLS. */
final class RedisServer extends Child {
  final int port = Ports.free();
  private final Topology topology;
  private final Path configuration;
  private final List<String> arguments;

  RedisServer(Topology topology, String name, String settings, String... arguments) {
    super(topology.supervisor, name);
    this.topology = topology;
    this.arguments = List.of(arguments);
    Path folder = PrivateFiles.folder(topology.folder.resolve(name));
    this.configuration =
        PrivateFiles.write(
            folder.resolve("redis.conf"),
            String.format(
                Locale.ROOT,
                "tls-port %d\ndir \"%s\"\n%s%s",
                port,
                folder,
                topology.commonSettings,
                settings));
  }

  /** Runs a command with every right, and answers what {@code redis-cli} prints. */
  String ask(Object... command) {
    List<String> line =
        new ArrayList<>(
            List.of(
                Prerequisites.program("redis-cli").toString(),
                "--tls",
                "--cacert",
                topology.authority.toString(),
                "-h",
                Ports.LOOPBACK,
                "-p",
                Integer.toString(port)));
    Stream.of(command).map(String::valueOf).forEach(line::add);
    var builder = new ProcessBuilder(line).redirectErrorStream(true);
    builder.environment().put("REDISCLI_AUTH", topology.operatorPassword);
    try {
      Process cli = builder.start();
      // A frozen server never answers, and JUnit's timeout cannot interrupt the read.
      var unused =
          cli.onExit().orTimeout(30, TimeUnit.SECONDS).exceptionally(late -> cli.destroyForcibly());
      return new String(cli.getInputStream().readAllBytes(), UTF_8).strip();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** From now on its replicas hear nothing more from it, though everyone else does. */
  void stopReplicating() {
    assertThat(ask("ACL", "SETUSER", "replicator", "off")).isEqualTo("OK");
    assertThat(Integer.parseInt(ask("CLIENT", "KILL", "TYPE", "replica"))).isPositive();
  }

  /** Waits until so many replicas have everything that it has now. */
  void awaitReplicas(int count) {
    Matcher written =
        Pattern.compile("master_repl_offset:(\\d+)").matcher(ask("INFO", "replication"));
    long offset = written.find() ? Long.parseLong(written.group(1)) : Long.MAX_VALUE;
    eventually(
        () ->
            assertThat(
                    Pattern.compile("state=online,offset=(\\d+)")
                        .matcher(ask("INFO", "replication"))
                        .results()
                        .filter(replica -> Long.parseLong(replica.group(1)) >= offset))
                .hasSizeGreaterThanOrEqualTo(count));
  }

  String address() {
    return Ports.LOOPBACK + ":" + port;
  }

  @Override
  protected ProcessBuilder command() {
    List<String> line =
        new ArrayList<>(
            List.of(Prerequisites.program("redis-server").toString(), configuration.toString()));
    line.addAll(arguments);
    return new ProcessBuilder(line);
  }

  @Override
  protected boolean isReady() {
    return ask("PING").equals("PONG");
  }
}
