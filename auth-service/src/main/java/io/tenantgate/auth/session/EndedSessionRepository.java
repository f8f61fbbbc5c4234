package io.tenantgate.auth.session;

import io.tenantgate.auth.foundation.store.Batches;
import io.tenantgate.common.name.TenantId;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;

/** The {@code ended_session} table. It is replayed and purged for all tenants at once. */
@Component
class EndedSessionRepository {
  /**
   * A session that must not outlast {@code endsAt}, which is 0 if it has ended.
   *
   * @param keepUntil when every copy of it in Redis has expired by itself
   */
  record Ending(TenantId tenant, String id, String handle, long endsAt, long keepUntil) {}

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
        Batches.SIZE);
  }

  void purge(long now) {
    int deleted;
    do {
      deleted = jdbc.update("DELETE FROM ended_session WHERE keep_until < ? LIMIT 5000", now);
    } while (deleted > 0);
  }
}
