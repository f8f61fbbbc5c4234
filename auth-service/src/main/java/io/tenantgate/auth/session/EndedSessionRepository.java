package io.tenantgate.auth.session;

import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.session.SessionId;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;

/** The {@code ended_session} table. It is replayed for all tenants at once. */
@Component
class EndedSessionRepository {
  /**
   * A session that must not outlast {@code endsAt}, which is 0 if it has ended.
   *
   * @param keepUntil when every copy of it in Redis has expired by itself
   */
  record Ending(TenantId tenant, String id, String handle, long endsAt, long keepUntil) {
    SessionId session() {
      return new SessionId(tenant, handle);
    }
  }

  private static final int REPLAY_BATCH = 5000;

  private final JdbcTemplate jdbc;

  EndedSessionRepository(JdbcTemplate jdbc) {
    this.jdbc = jdbc;
  }

  void insert(List<Ending> endings) {
    jdbc.batchUpdate(
        "INSERT INTO ended_session VALUES (?, ?, ?, ?, ?)",
        endings.stream()
            .map(
                each ->
                    new Object[] {
                      each.tenant.value(), each.id, each.handle, each.endsAt, each.keepUntil
                    })
            .toList());
  }

  /** The next batch in key order. */
  List<Ending> after(@Nullable Ending last) {
    String tenant = last == null ? "" : last.tenant.value();
    return jdbc.query(
        "SELECT * FROM ended_session WHERE tenant_id > ? OR (tenant_id = ? AND ending_id > ?)"
            + " ORDER BY tenant_id, ending_id LIMIT ?",
        (row, number) ->
            new Ending(
                new TenantId(row.getString("tenant_id")),
                row.getString("ending_id"),
                row.getString("handle"),
                row.getLong("ends_at"),
                row.getLong("keep_until")),
        tenant,
        tenant,
        last == null ? "" : last.id,
        REPLAY_BATCH);
  }
}
