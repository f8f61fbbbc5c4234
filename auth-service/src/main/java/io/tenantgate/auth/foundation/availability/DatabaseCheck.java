package io.tenantgate.auth.foundation.availability;

import static java.util.Objects.requireNonNull;

import io.tenantgate.common.check.Finding;
import io.tenantgate.common.check.StoreCheck;
import io.tenantgate.common.format.Message;
import java.time.Clock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.springframework.dao.DataAccessException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;

/** Judges MySQL by its global variables. */
@Component
final class DatabaseCheck implements StoreCheck {
  private final JdbcTemplate jdbc;
  private final Clock clock;

  DatabaseCheck(JdbcTemplate jdbc, Clock clock) {
    this.jdbc = jdbc;
    this.clock = clock;
  }

  @Override
  public List<Finding> run() {
    try {
      Map<String, String> variables = new HashMap<>();
      jdbc.query(
          "SHOW GLOBAL VARIABLES WHERE variable_name IN ('version', 'innodb_flush_log_at_trx_commit', 'log_bin', 'sync_binlog',"
              + " 'binlog_format', 'wsrep_on', 'group_replication_single_primary_mode')",
          row -> {
            variables.put(row.getString(1), row.getString(2));
          });
      long before = clock.millis();
      Long theirs = jdbc.queryForObject("SELECT ROUND(@@session.timestamp * 1000)", Long.class);
      List<Finding> findings = new ArrayList<>(judge(variables));
      findings.add(Finding.ofClock("mysql-clock", before, requireNonNull(theirs), clock.millis()));
      return findings;
    } catch (DataAccessException e) {
      return List.of(
          Finding.error("mysql", Message.of("check_unreachable", e.getMostSpecificCause())));
    }
  }

  static List<Finding> judge(Map<String, String> variables) {
    UnaryOperator<String> setting = name -> variables.getOrDefault(name, "");
    return List.of(server(setting), durability(setting));
  }

  private static Finding server(UnaryOperator<String> setting) {
    if (setting.apply("log_bin").equals("ON")
        && setting.apply("binlog_format").equals("STATEMENT")) {
      return Finding.error("mysql", Message.of("check_binlog_format"));
    }
    if (setting.apply("wsrep_on").equals("ON")
        || setting.apply("group_replication_single_primary_mode").equals("OFF")) {
      return Finding.warning("mysql", Message.of("check_several_primaries"));
    }
    return Finding.ok("mysql", Message.of("check_version", setting.apply("version")));
  }

  private static Finding durability(UnaryOperator<String> setting) {
    List<String> weak = new ArrayList<>();
    if (Set.of("0", "2").contains(setting.apply("innodb_flush_log_at_trx_commit"))) {
      weak.add("innodb_flush_log_at_trx_commit");
    }
    if (setting.apply("log_bin").equals("ON") && !setting.apply("sync_binlog").equals("1")) {
      weak.add("sync_binlog");
    }
    return weak.isEmpty()
        ? Finding.ok("mysql-durability", Message.of("check_durable"))
        : Finding.warning(
            "mysql-durability", Message.of("check_not_durable", String.join(", ", weak)));
  }
}
