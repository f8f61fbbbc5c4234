package io.tenantgate.common.store;

import io.lettuce.core.ReadFrom;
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
  @Bean
  ClientResourcesBuilderCustomizer promptReconnect() {
    return RedisClients::reconnectPromptly;
  }

  @Bean
  LettuceClientOptionsBuilderCustomizer failFast() {
    return RedisClients::failFast;
  }

  /** Naming where to read is also what makes Lettuce follow Sentinel's announcements. */
  @Bean
  LettuceClientConfigurationBuilderCustomizer mastersOnly(Environment environment) {
    return client -> {
      if (environment.containsProperty("spring.data.redis.sentinel.master")) {
        client.readFrom(ReadFrom.UPSTREAM);
      }
    };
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
