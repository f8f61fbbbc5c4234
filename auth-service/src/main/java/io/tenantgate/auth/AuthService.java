package io.tenantgate.auth;

import io.tenantgate.auth.foundation.settings.AuthSettings;
import io.tenantgate.common.check.StoreMonitor;
import io.tenantgate.common.http.CookiePolicy;
import io.tenantgate.common.settings.JobScheduler;
import io.tenantgate.common.settings.JvmDefaults;
import io.tenantgate.common.store.RedisConfiguration;
import java.time.Clock;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.scheduling.annotation.EnableScheduling;

/** Starts the auth service. */
@SpringBootApplication(proxyBeanMethods = false)
@EnableConfigurationProperties(AuthSettings.class)
@EnableScheduling
@Import({RedisConfiguration.class, JobScheduler.class, StoreMonitor.class})
public class AuthService {
  public static void main(String[] args) {
    JvmDefaults.neutralize();
    // A managed database fails over by changing a DNS name, which Java would keep for 30 seconds.
    System.getProperties().putIfAbsent("sun.net.inetaddr.ttl", "5");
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
}
