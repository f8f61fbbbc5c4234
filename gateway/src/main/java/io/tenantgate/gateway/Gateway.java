package io.tenantgate.gateway;

import io.tenantgate.gateway.settings.GatewaySettings;
import java.time.Clock;
import java.time.Duration;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.data.redis.autoconfigure.ClientResourcesBuilderCustomizer;
import org.springframework.boot.data.redis.autoconfigure.LettuceClientOptionsBuilderCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.scheduling.annotation.EnableScheduling;

/** Starts the gateway. */
@SpringBootApplication(proxyBeanMethods = false)
@EnableConfigurationProperties(GatewaySettings.class)
@EnableScheduling
public class Gateway {
  public static void main(String[] args) {
    SpringApplication application = new SpringApplication(Gateway.class);
    application.addInitializers(context -> GatewaySettings.check(context.getEnvironment()));
    application.run(args);
  }

  @Bean
  Clock clock() {
    return Clock.systemUTC();
  }

  /** Reconnects at a steady pace: the default backs off for up to 30 seconds after an outage. */
  @Bean
  ClientResourcesBuilderCustomizer promptReconnect() {
    return resources ->
        resources.reconnectDelay(io.lettuce.core.resource.Delay.constant(Duration.ofMillis(200)));
  }

  /** Without Redis a request is refused at once, not queued. */
  @Bean
  LettuceClientOptionsBuilderCustomizer failFast() {
    return options ->
        options.disconnectedBehavior(
            io.lettuce.core.ClientOptions.DisconnectedBehavior.REJECT_COMMANDS);
  }
}
