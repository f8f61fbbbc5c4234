package io.tenantgate.auth;

import io.tenantgate.auth.settings.AuthSettings;
import io.tenantgate.common.http.CookiePolicy;
import java.time.Clock;
import java.time.Duration;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.data.redis.autoconfigure.ClientResourcesBuilderCustomizer;
import org.springframework.boot.data.redis.autoconfigure.LettuceClientOptionsBuilderCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.scheduling.annotation.EnableScheduling;

/** Starts the auth service. */
@SpringBootApplication(proxyBeanMethods = false)
@EnableConfigurationProperties(AuthSettings.class)
@EnableScheduling
public class AuthService {
  public static void main(String[] args) {
    SpringApplication application = new SpringApplication(AuthService.class);
    application.addInitializers(context -> AuthSettings.check(context.getEnvironment()));
    application.run(args);
  }

  @Bean
  Clock clock() {
    return Clock.systemUTC();
  }

  @Bean
  CookiePolicy cookiePolicy(AuthSettings settings) {
    return new CookiePolicy(settings.publicOrigin(), settings.cookies());
  }

  /** Reconnects at a steady pace: the default backs off for up to 30 seconds after an outage. */
  @Bean
  ClientResourcesBuilderCustomizer promptReconnect() {
    return resources ->
        resources.reconnectDelay(io.lettuce.core.resource.Delay.constant(Duration.ofMillis(200)));
  }

  /** A command that was refused with a 503 must not run later, when Redis is back. */
  @Bean
  LettuceClientOptionsBuilderCustomizer failFast() {
    return options ->
        options.disconnectedBehavior(
            io.lettuce.core.ClientOptions.DisconnectedBehavior.REJECT_COMMANDS);
  }
}
