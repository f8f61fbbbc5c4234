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
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;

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

  /** Runs a statement with every right. */
  public void sqlAsOperator(String statement) {
    hold(statement).run();
  }

  /** Runs a statement in a transaction with every right. Its locks last until the result is run. */
  public Runnable hold(String statement) {
    MariaDb db = stores.mariaDb();
    var source =
        new SingleConnectionDataSource(db.jdbcUrl(), MariaDb.OPERATOR, db.password(), true);
    source.setAutoCommit(false);
    var jdbc = new JdbcTemplate(source);
    jdbc.execute(statement);
    return () -> {
      jdbc.execute("COMMIT");
      source.destroy();
    };
  }

  /** Counts those of a running import too. */
  public int uncommittedUsers(Tenant tenant) {
    MariaDb db = stores.mariaDb();
    var source =
        new SingleConnectionDataSource(db.jdbcUrl(), MariaDb.USERNAME, db.password(), true);
    try {
      var jdbc = JdbcClient.create(source);
      jdbc.sql("SET SESSION TRANSACTION ISOLATION LEVEL READ UNCOMMITTED").update();
      return jdbc.sql("SELECT COUNT(*) FROM tenant_user WHERE tenant_id = ?")
          .param(tenant.id())
          .query(Integer.class)
          .single();
    } finally {
      source.destroy();
    }
  }

  /** Whether one of the services' statements like this pattern is running. */
  public boolean isRunning(String like) {
    return sql(
            "SELECT COUNT(*) > 1 FROM information_schema.processlist WHERE info LIKE ? OR id = CONNECTION_ID()",
            like)
        .query(Boolean.class)
        .single();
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
