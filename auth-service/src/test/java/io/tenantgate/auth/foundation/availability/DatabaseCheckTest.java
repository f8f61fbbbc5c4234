package io.tenantgate.auth.foundation.availability;

import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.common.check.Finding;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DatabaseCheckTest {
  @ParameterizedTest
  @CsvSource({
    "version, 8.4.0, OK, OK",
    "innodb_flush_log_at_trx_commit, 2, OK, WARNING",
    "sync_binlog, 0, OK, WARNING",
    "binlog_format, STATEMENT, ERROR, OK",
    "wsrep_on, ON, WARNING, OK",
    "group_replication_single_primary_mode, OFF, WARNING, OK"
  })
  void aSettingIsJudged(String name, String value, Finding.Level server, Finding.Level durability) {
    var variables =
        new HashMap<>(
            Map.of("log_bin", "ON", "sync_binlog", "1", "innodb_flush_log_at_trx_commit", "1"));
    variables.put(name, value);

    assertThat(DatabaseCheck.judge(variables))
        .extracting(Finding::level)
        .containsExactly(server, durability);
  }

  @Test
  void everyWeakSettingIsNamed() {
    var variables =
        Map.of("log_bin", "ON", "sync_binlog", "0", "innodb_flush_log_at_trx_commit", "2");

    assertThat(DatabaseCheck.judge(variables).get(1).message().arguments())
        .containsExactly("innodb_flush_log_at_trx_commit, sync_binlog");
  }
}
