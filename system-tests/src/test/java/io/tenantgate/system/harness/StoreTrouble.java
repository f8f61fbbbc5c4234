package io.tenantgate.system.harness;

import static io.tenantgate.system.harness.Timing.eventually;
import static io.tenantgate.system.harness.Timing.letPass;
import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.deploy.process.Ports;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.springframework.dao.DataAccessException;

/** Things that happen to stores in ordinary operation. A returned {@link Runnable} ends one. */
public final class StoreTrouble {
  private final Inspector stores;

  public StoreTrouble(Deployment deployment) {
    this.stores = deployment.inspect();
  }

  /** What {@code volatile-lru} does to a key that has not been used lately. */
  public void evictIndex(Tenant tenant) {
    List<String> keys = stores.redisKeys("tg:principals:{" + tenant.id() + "}:*");
    assertThat(keys).isNotEmpty();
    stores.redis(redis -> redis.del(keys.toArray(String[]::new)));
  }

  public Runnable fillRedis() {
    stores.redis(redis -> redis.configSet("maxmemory", "1"));
    return () -> stores.redis(redis -> redis.configSet("maxmemory", "0"));
  }

  /** Makes Redis a replica and promotes it, which to the services is a failover. */
  public void promoteRedis() {
    try (var master = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      stores.redis(
          redis -> redis.replicaof(Ports.LOOPBACK, master.getLocalPort()) + redis.replicaofNoOne());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A gateway that keeps its lease but acknowledges nothing, so each revocation waits a second. */
  public Runnable lagBehind() {
    stores.redis(redis -> redis.hset("tg:{_}:leases", "lagging", "99999999999999 0-0"));
    return () -> stores.redis(redis -> redis.hdel("tg:{_}:leases", "lagging"));
  }

  public Runnable makeMysqlReadOnly() {
    stores.sqlAsOperator("SET GLOBAL read_only = ON");
    return () -> stores.sqlAsOperator("SET GLOBAL read_only = OFF");
  }

  /**
   * Leaves the services with read-only connections while new ones can write, as after a switchover.
   */
  public void strandMysqlConnections() {
    stores.sqlAsOperator("SET GLOBAL TRANSACTION READ ONLY");
    for (long connection :
        stores
            .sql("SELECT id FROM information_schema.processlist WHERE id <> CONNECTION_ID()")
            .query(Long.class)
            .list()) {
      try {
        stores.sql("KILL " + connection).update();
      } catch (DataAccessException alreadyGone) {
        // It has closed by itself.
      }
    }
    letPass(Duration.ofSeconds(2));
    stores.sqlAsOperator("SET GLOBAL TRANSACTION READ WRITE");
  }

  /** The numbers from 0 as a table {@code n} with a column {@code n}; at most a million. */
  public static String numbers(int count) {
    String digit =
        IntStream.range(0, 10)
            .mapToObj(n -> "SELECT " + n + " d")
            .collect(Collectors.joining(" UNION "));
    int digits = Integer.toString(count - 1).length();
    return "(SELECT %s n FROM %s HAVING n < %s) n"
        .formatted(
            IntStream.range(0, digits)
                .mapToObj(i -> "t" + i + ".d * 1" + "0".repeat(i))
                .collect(Collectors.joining(" + ")),
            IntStream.range(0, digits)
                .mapToObj(i -> "(" + digit + ") t" + i)
                .collect(Collectors.joining(", ")),
            count);
  }

  /** Adds the tenants {@code copy-0} and so on, and waits until Redis has them. */
  public void copyTenant(Tenant original, int count) {
    stores
        .sql(
            "INSERT INTO tenant SELECT CONCAT('copy-', n), search_name, epoch, revision, document, created_at FROM "
                + numbers(count)
                + ", tenant WHERE tenant_id = ?",
            original.id())
        .update();
    // A revision that is not logged has the table rebuilt.
    stores.sql("UPDATE config_revision SET revision = revision + 1").update();
    String revision =
        stores.sql("SELECT revision FROM config_revision").query(String.class).single();
    eventually(
        () ->
            assertThat(stores.<String>redis(redis -> redis.get("tg:{_}:revision")))
                .isNotNull()
                .satisfies(
                    found ->
                        assertThat(Long.parseLong(found))
                            .isGreaterThanOrEqualTo(Long.parseLong(revision))));
  }
}
