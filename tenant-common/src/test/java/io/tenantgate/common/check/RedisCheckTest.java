package io.tenantgate.common.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringReader;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RedisCheckTest {
  static final String SOUND =
      "redis_version=7.2.4 role=master master_replid=abc maxmemory_policy=noeviction maxmemory=1000000 used_memory=899999 server_time_usec=10000000 ";

  @Test
  void aSoundServerHasNoFinding() throws IOException {
    assertThat(risks(SOUND)).isEmpty();
    assertThat(risks(SOUND + "maxmemory=0 redis_version=10.0.0 server_time_usec=12000000"))
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "maxmemory_policy=volatile-lru, redis-eviction WARNING",
    "maxmemory_policy=, redis-eviction WARNING",
    "maxmemory_policy=allkeys-lru, redis-eviction ERROR",
    "used_memory=900000, redis-memory WARNING",
    "used_memory=1000000, redis-memory ERROR",
    "redis_version=6.0.16, redis ERROR",
    "role=slave, redis ERROR",
    "aof_last_write_status=err, redis ERROR",
    "master_replid=, redis WARNING",
    "min_slaves_good_slaves=1, redis WARNING",
    "server_time_usec=7000000, redis-clock WARNING"
  })
  void aRiskIsNamed(String setting, String expected) throws IOException {
    assertThat(risks(SOUND + setting)).containsExactly(expected);
  }

  @Test
  void theWorstMasterOfAClusterCounts() throws IOException {
    String first = SOUND.replaceAll("(\\S+=)", "a.1.$1");
    String second = (SOUND + "used_memory=1000001 ").replaceAll("(\\S+=)", "b.2.$1");
    String third = SOUND.replaceAll("(\\S+=)", "c.3.$1");

    assertThat(risks(first + second + third)).containsExactly("redis-memory ERROR");
  }

  static List<String> risks(String info) throws IOException {
    Properties fields = new Properties();
    fields.load(new StringReader(info.replace(' ', '\n')));
    return new RedisCheck(() -> fields, Clock.fixed(Instant.ofEpochSecond(10), ZoneOffset.UTC))
        .run().stream()
            .filter(finding -> finding.level() != Finding.Level.OK)
            .map(finding -> finding.check() + " " + finding.level())
            .toList();
  }
}
