package io.tenantgate.auth.foundation.store;

import java.util.List;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;

/** Deletes the rows that are past their {@code expires_at}, for all tenants at once. */
@Component
public class ExpiringRows {
  private static final List<String> TABLES =
      List.of("one_time", "oauth_token", "application_login", "provider_session", "session_grant");

  private final JdbcTemplate jdbc;

  ExpiringRows(JdbcTemplate jdbc) {
    this.jdbc = jdbc;
  }

  public void purge(long now) {
    for (String table : TABLES) {
      int deleted;
      do {
        deleted = jdbc.update("DELETE FROM " + table + " WHERE expires_at < ? LIMIT 5000", now);
      } while (deleted > 0);
    }
  }
}
