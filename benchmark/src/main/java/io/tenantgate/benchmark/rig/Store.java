package io.tenantgate.benchmark.rig;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lettuce.core.RedisClient;
import io.lettuce.core.RedisFuture;
import io.lettuce.core.RedisURI;
import io.lettuce.core.ScriptOutputType;
import io.lettuce.core.api.StatefulRedisConnection;
import io.lettuce.core.api.sync.RedisCommands;
import io.lettuce.core.pubsub.RedisPubSubAdapter;
import io.tenantgate.benchmark.load.VoidRun;
import io.tenantgate.deploy.process.Ports;
import io.tenantgate.deploy.service.Jars;
import io.tenantgate.deploy.store.Redis;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.core.io.ClassPathResource;

/** A running Redis, with an operator's rights. */
public final class Store implements AutoCloseable {
  private final Redis server;
  private final Jars jars;
  private final RedisClient client = RedisClient.create();
  private final StatefulRedisConnection<String, String> connection;

  Store(Redis server, Jars jars) {
    this.server = server;
    this.jars = jars;
    this.connection = client.connect(address());
    // Seeding would start a rewrite of the log, which would then take a core from a measurement.
    commands().configSet("auto-aof-rewrite-percentage", "0");
  }

  public RedisCommands<String, String> commands() {
    return connection.sync();
  }

  /** A figure from {@code INFO}. */
  public long figure(String name) {
    return Long.parseLong(info(name));
  }

  String info(String name) {
    Matcher value = Pattern.compile("(?m)^" + name + ":(\\w+)").matcher(commands().info());
    VoidRun.unless(value.find(), "Redis does not report " + name);
    return value.group(1);
  }

  public void startTimingCalls() {
    commands().configSet("slowlog-log-slower-than", "200");
    commands().configSet("slowlog-max-len", "100000");
    commands().slowlogReset();
  }

  /** Since {@link #startTimingCalls}. */
  public double longestCallMillis() {
    return commands().slowlogGet(100_000).stream()
            .mapToLong(entry -> (Long) ((List<?>) entry).get(2))
            .max()
            .orElse(0)
        / 1000.0;
  }

  @Override
  public void close() {
    client.shutdown();
    server.kill();
  }

  Redis server() {
    return server;
  }

  RedisURI address() {
    return RedisURI.Builder.redis(Ports.LOOPBACK, server.port())
        .withAuthentication("default", server.operatorPassword())
        .build();
  }

  /** Loads one of the packaged auth service's scripts, and answers its digest. */
  public String load(String script) {
    return load(jars.authService(), script);
  }

  public String loadOfGateway(String script) {
    return load(jars.gateway(), script);
  }

  /** Runs {@code listener} for each announcement, on a connection of its own. */
  public StatefulRedisConnection<String, String> subscribe(String channel, Runnable listener) {
    var subscription = client.connectPubSub(address());
    subscription.addListener(
        new RedisPubSubAdapter<>() {
          @Override
          public void message(String from, String message) {
            listener.run();
          }
        });
    subscription.sync().subscribe(channel);
    return subscription;
  }

  public StatefulRedisConnection<String, String> connect() {
    return client.connect(address());
  }

  private String load(Path service, String script) {
    try (var jar = FileSystems.newFileSystem(service)) {
      return commands()
          .scriptLoad(
              new ClassPathResource("redis/node.lua").getContentAsString(UTF_8)
                  + Files.readString(jar.getPath("BOOT-INF/classes/redis", script)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public RedisFuture<List<Object>> run(String digest, List<String> keys, List<?> arguments) {
    return connection
        .async()
        .evalsha(
            digest,
            ScriptOutputType.MULTI,
            keys.toArray(String[]::new),
            arguments.stream().map(String::valueOf).toArray(String[]::new));
  }
}
