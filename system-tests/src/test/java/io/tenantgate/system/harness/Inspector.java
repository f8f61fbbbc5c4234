package io.tenantgate.system.harness;

import io.lettuce.core.RedisClient;
import io.lettuce.core.RedisURI;
import io.lettuce.core.api.sync.RedisCommands;
import io.tenantgate.deploy.process.Ports;
import io.tenantgate.deploy.store.MariaDb;
import io.tenantgate.deploy.store.Redis;
import io.tenantgate.deploy.store.Stores;
import java.util.List;
import java.util.function.Function;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

/** Looks straight into the stores. Each call connects anew, so a restart does not disturb it. */
public final class Inspector {
  private static final RedisClient REDIS = RedisClient.create();

  private final Stores stores;

  Inspector(Stores stores) {
    this.stores = stores;
  }

  public List<String> redisKeys(String pattern) {
    return redis(commands -> commands.keys(pattern));
  }

  /** Runs commands with every right. */
  public <T> T redis(Function<RedisCommands<String, String>, T> commands) {
    return redisAs("default", stores.redis().operatorPassword(), commands);
  }

  /** Runs commands with only the rights that the services have. */
  public <T> T redisAsService(Function<RedisCommands<String, String>, T> commands) {
    return redisAs(Redis.USERNAME, stores.redis().password(), commands);
  }

  public JdbcClient.StatementSpec sql(String statement, Object... parameters) {
    MariaDb db = stores.mariaDb();
    var source = new DriverManagerDataSource(db.jdbcUrl(), MariaDb.USERNAME, db.password());
    return JdbcClient.create(source).sql(statement).params(parameters);
  }

  private <T> T redisAs(
      String username, String password, Function<RedisCommands<String, String>, T> commands) {
    RedisURI uri =
        RedisURI.Builder.redis(Ports.LOOPBACK, stores.redis().port())
            .withAuthentication(username, password)
            .build();
    try (var connection = REDIS.connect(uri)) {
      return commands.apply(connection.sync());
    }
  }
}
