package io.tenantgate.common.store;

import static java.util.Objects.requireNonNull;

import io.lettuce.core.ReadFrom;
import io.tenantgate.common.check.RedisCheck;
import java.time.Clock;
import java.time.Duration;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.data.redis.autoconfigure.ClientResourcesBuilderCustomizer;
import org.springframework.boot.data.redis.autoconfigure.LettuceClientConfigurationBuilderCustomizer;
import org.springframework.boot.data.redis.autoconfigure.LettuceClientOptionsBuilderCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;
import org.springframework.data.redis.connection.lettuce.LettuceConnectionFactory;

/** The Redis client of both services. */
@Configuration(proxyBeanMethods = false)
public class RedisConfiguration {
  private static final String SENTINEL = "spring.data.redis.sentinel.master";

  /**
   * A second more than a command's timeout, so that no command that is still awaited is cut off.
   */
  @Bean
  RedisConnections redisConnections(
      Environment environment, ObjectProvider<LettuceConnectionFactory> redis) {
    return new RedisConnections(
        Binder.get(environment)
            .bind("spring.data.redis.timeout", Duration.class)
            .orElseGet(() -> Duration.ofSeconds(1))
            .plusSeconds(1),
        environment.containsProperty(SENTINEL) ? () -> redis.getObject().resetConnection() : null);
  }

  @Bean
  ClientResourcesBuilderCustomizer promptReconnect(RedisConnections connections) {
    return resources -> RedisClients.reconnectPromptly(resources.nettyCustomizer(connections));
  }

  @Bean
  LettuceClientOptionsBuilderCustomizer failFast() {
    return RedisClients::failFast;
  }

  /** Naming where to read is also what makes Lettuce follow Sentinel's announcements. */
  @Bean
  LettuceClientConfigurationBuilderCustomizer mastersOnly(Environment environment) {
    return client -> {
      if (environment.containsProperty(SENTINEL)) {
        client.readFrom(ReadFrom.UPSTREAM);
      }
    };
  }

  @Bean
  RedisCheck redisCheck(LettuceConnectionFactory redis, Clock clock) {
    return new RedisCheck(
        () -> {
          try (var connection = redis.getConnection()) {
            return requireNonNull(connection.serverCommands().info());
          }
        },
        clock);
  }

  @Bean
  ClusterMap clusterMap(LettuceConnectionFactory redis) {
    return new ClusterMap(redis::getRequiredNativeClient);
  }

  @Bean
  Sentinels sentinels(Environment environment, LettuceConnectionFactory redis) {
    return new Sentinels(environment, redis::getRequiredNativeClient);
  }
}
