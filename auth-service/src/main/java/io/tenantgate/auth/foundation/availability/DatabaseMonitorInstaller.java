package io.tenantgate.auth.foundation.availability;

import com.zaxxer.hikari.HikariDataSource;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.stereotype.Component;

/** Wraps Spring Boot's connection pool in a {@link MonitoredDatabase}. */
@Component
final class DatabaseMonitorInstaller implements BeanPostProcessor {
  @Override
  public Object postProcessAfterInitialization(Object bean, String name) {
    if (!(bean instanceof HikariDataSource pool)) {
      return bean;
    }
    MonitoredDatabase watched = new MonitoredDatabase(pool);
    watched.watch();
    return watched;
  }
}
