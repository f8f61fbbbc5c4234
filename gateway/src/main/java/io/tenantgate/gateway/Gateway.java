package io.tenantgate.gateway;

import io.tenantgate.common.check.StoreMonitor;
import io.tenantgate.common.settings.JobScheduler;
import io.tenantgate.common.settings.JvmDefaults;
import io.tenantgate.common.store.RedisConfiguration;
import io.tenantgate.gateway.settings.GatewaySettings;
import java.time.Clock;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.scheduling.annotation.EnableScheduling;

/** Starts the gateway. */
@SpringBootApplication(proxyBeanMethods = false)
@EnableConfigurationProperties(GatewaySettings.class)
@EnableScheduling
@Import({RedisConfiguration.class, JobScheduler.class, StoreMonitor.class})
public class Gateway {
  public static void main(String[] args) {
    JvmDefaults.neutralize();
    SpringApplication application = new SpringApplication(Gateway.class);
    application.addInitializers(context -> GatewaySettings.check(context.getEnvironment()));
    application.run(args);
  }

  @Bean
  Clock clock() {
    return Clock.systemUTC();
  }
}
