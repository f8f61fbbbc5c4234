package io.tenantgate.auth.session;

import io.tenantgate.common.format.Secrets;
import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.session.Identity;
import io.tenantgate.common.session.StoredSession;
import java.time.Duration;
import java.util.List;
import org.springframework.data.jdbc.repository.query.Modifying;
import org.springframework.data.jdbc.repository.query.Query;
import org.springframework.data.relational.core.mapping.Table;
import org.springframework.data.repository.Repository;

/** The {@code application_login} table: the applications to tell when a session ends. */
public interface ApplicationLogins extends Repository<ApplicationLogins.Row, String> {
  /** For OIDC {@code ticket} is empty, and {@code service} is the issuer. */
  @Table("application_login")
  record Row(
      String loginId,
      String clientId,
      String sessionHandle,
      String userId,
      String ticket,
      String service,
      int attempts) {}

  /** An application may keep its own session this long after ours could last. */
  Duration KEPT_AFTER = Duration.ofDays(1);

  String END =
      "UPDATE application_login SET due_at = 0 WHERE tenant_id = :tenant AND due_at IS NULL";
  String ONE = " WHERE tenant_id = :tenant AND login_id = :id";

  /** Call while holding the user's lock, with a session that is live. */
  default void add(StoredSession session, String client, String ticket, String service) {
    Identity who = session.identity();
    String handle = session.id().handle();
    insert(
        who.tenant(),
        Secrets.digest(handle + " " + client + " " + ticket),
        client,
        handle,
        who.userId(),
        who.epoch(),
        ticket,
        service,
        session.notAfter() + KEPT_AFTER.toMillis());
  }

  @Modifying
  @Query(
      "INSERT IGNORE INTO application_login VALUES (:tenant, :id, :client, :handle, :userId, :epoch, :ticket, :service, 0, NULL, :expiresAt)")
  void insert(
      TenantId tenant,
      String id,
      String client,
      String handle,
      String userId,
      long epoch,
      String ticket,
      String service,
      long expiresAt);

  @Modifying
  @Query(END + " AND session_handle IN (:handles)")
  void endOfSessions(TenantId tenant, List<String> handles);

  /** Also those of sessions that have idled out, and which the index no longer knows. */
  @Modifying
  @Query(END + " AND user_id IN (:userIds) AND session_handle <> :exceptHandle")
  void endOfUsers(TenantId tenant, List<String> userIds, String exceptHandle);

  @Modifying
  @Query(END + " AND epoch <= :epoch")
  void endThroughEpoch(TenantId tenant, long epoch);

  @Query(
      "SELECT * FROM application_login WHERE tenant_id = :tenant AND due_at <= :now ORDER BY due_at LIMIT 50")
  List<Row> due(TenantId tenant, long now);

  /** True for one caller. The row is due again at {@code retryAt} unless it is removed. */
  @Modifying
  @Query(
      "UPDATE application_login SET attempts = attempts + 1, due_at = :retryAt"
          + ONE
          + " AND attempts = :attempts")
  boolean claim(TenantId tenant, String id, int attempts, long retryAt);

  @Modifying
  @Query("DELETE FROM application_login" + ONE)
  void remove(TenantId tenant, String id);
}
