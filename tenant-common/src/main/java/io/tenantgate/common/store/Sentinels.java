package io.tenantgate.common.store;

import io.lettuce.core.AbstractRedisClient;
import io.lettuce.core.RedisClient;
import io.lettuce.core.RedisException;
import io.lettuce.core.RedisURI;
import io.lettuce.core.codec.StringCodec;
import io.lettuce.core.sentinel.api.StatefulRedisSentinelConnection;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.env.Environment;

/**
 * Asks Redis Sentinel which server is the master. A master that has been replaced goes on taking
 * writes until it is told, so being connected to one proves nothing. Two majorities always share a
 * member, which is why a gateway and an auth service cannot settle on different masters.
 */
public final class Sentinels {
  private static final String SETTINGS = "spring.data.redis.";
  private static final Duration PATIENCE = Duration.ofMillis(700);

  private final Supplier<AbstractRedisClient> client;
  private final String masterName;
  private final List<Sentinel> sentinels;

  /** Takes the Sentinels from Spring Boot's settings; there may be none. */
  public Sentinels(Environment environment, Supplier<AbstractRedisClient> client) {
    Binder settings = Binder.get(environment);
    this.client = client;
    this.masterName = text(settings, "sentinel.master");
    this.sentinels =
        settings
            .bind(SETTINGS + "sentinel.nodes", Bindable.listOf(String.class))
            .orElseGet(List::of)
            .stream()
            .map(node -> new Sentinel(address(node, settings)))
            .toList();
  }

  public boolean areUsed() {
    return !sentinels.isEmpty();
  }

  /**
   * The run id of the master that a majority names, or an empty text without Sentinel.
   *
   * @throws RedisException if there is no majority
   */
  public String master() {
    if (!areUsed()) {
      return "";
    }
    Map<String, Integer> votes = new ConcurrentHashMap<>();
    CompletableFuture<String> agreed = new CompletableFuture<>();
    for (Sentinel sentinel : sentinels) {
      var unused =
          sentinel
              .connection()
              .thenCompose(connection -> connection.async().master(masterName))
              .thenAccept(
                  master -> {
                    String runId = master.getOrDefault("runid", "");
                    if (!runId.isEmpty()
                        && votes.merge(runId, 1, Integer::sum) > sentinels.size() / 2) {
                      agreed.complete(runId);
                    }
                  });
    }
    try {
      return agreed.orTimeout(PATIENCE.toMillis(), TimeUnit.MILLISECONDS).join();
    } catch (CompletionException e) {
      throw new RedisException("No majority of the Sentinels names one master for " + masterName);
    }
  }

  private static RedisURI address(String node, Binder settings) {
    RedisURI.Builder address =
        RedisURI.builder(RedisURI.create("redis://" + node.strip()))
            .withTimeout(Duration.ofSeconds(2))
            .withSsl(
                settings
                    .bind(SETTINGS + "ssl.enabled", Boolean.class)
                    .orElseGet(() -> !text(settings, "ssl.bundle").isEmpty()));
    String username = text(settings, "sentinel.username");
    String password = text(settings, "sentinel.password");
    if (!password.isEmpty()) {
      address.withAuthentication(username.isEmpty() ? "default" : username, password);
    }
    return address.build();
  }

  private static String text(Binder settings, String name) {
    return settings.bind(SETTINGS + name, String.class).orElseGet(() -> "");
  }

  /** Once it is connected, Lettuce reconnects by itself, and closes it with the client. */
  private final class Sentinel {
    private final RedisURI address;
    private @Nullable CompletableFuture<StatefulRedisSentinelConnection<String, String>> connection;

    Sentinel(RedisURI address) {
      this.address = address;
    }

    synchronized CompletableFuture<StatefulRedisSentinelConnection<String, String>> connection() {
      if (connection == null || connection.isCompletedExceptionally()) {
        connection = ((RedisClient) client.get()).connectSentinelAsync(StringCodec.UTF8, address);
      }
      return connection;
    }
  }
}
