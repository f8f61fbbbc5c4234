package io.tenantgate.auth.foundation.store;

import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.name.Username;
import java.util.List;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.convert.converter.Converter;
import org.springframework.data.convert.WritingConverter;
import org.springframework.data.jdbc.core.convert.JdbcCustomConversions;
import org.springframework.data.jdbc.core.dialect.JdbcDialect;

/** Lets repository methods take value types such as tenant ids as parameters. */
@Configuration(proxyBeanMethods = false)
class JdbcConfiguration {

  @WritingConverter
  private static final class TenantIdToColumn implements Converter<TenantId, String> {
    @Override
    public String convert(TenantId tenant) {
      return tenant.value();
    }
  }

  @WritingConverter
  private static final class UsernameToColumn implements Converter<Username, String> {
    @Override
    public String convert(Username username) {
      return username.value();
    }
  }

  @Bean
  JdbcCustomConversions jdbcCustomConversions(JdbcDialect dialect) {
    return JdbcCustomConversions.of(
        dialect, List.of(new TenantIdToColumn(), new UsernameToColumn()));
  }
}
