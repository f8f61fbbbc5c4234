package io.tenantgate.auth.session;

import io.tenantgate.auth.foundation.store.RowLocks;
import io.tenantgate.common.format.Secrets;
import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.session.Identity;
import io.tenantgate.common.session.SessionId;
import io.tenantgate.common.session.StoredSession;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.springframework.data.jdbc.repository.query.Modifying;
import org.springframework.data.jdbc.repository.query.Query;
import org.springframework.data.relational.core.mapping.Table;
import org.springframework.data.repository.Repository;

/** The {@code application_login} table: the clients to notify when a session ends. */
public interface ClientLoginRepository extends Repository<ClientLoginRepository.Row, String> {
  /**
   * For OIDC {@code ticket} is empty, and {@code service} is the issuer.
   *
   * @param sid the session that the client signed in with
   */
  @Table("application_login")
  record Row(
      String loginId,
      String clientId,
      String sid,
      String userId,
      String ticket,
      String service,
      int attempts) {}

  /** A client may keep its own session this long past the latest end of ours. */
  Duration KEPT_AFTER = Duration.ofDays(1);

  /** Restores a moved row's original handle, which release 0.1.0 sends as the sid. */
  String END =
      "UPDATE application_login SET due_at = 0, session_handle = COALESCE((SELECT m.sid FROM moved_login m"
          + " WHERE m.tenant_id = :tenant AND m.login_id = application_login.login_id), session_handle)"
          + " WHERE tenant_id = :tenant AND due_at IS NULL";

  String WITH_MOVES =
      " FROM application_login LEFT JOIN moved_login USING (tenant_id, login_id) WHERE tenant_id = :tenant";
  String SOME = " WHERE tenant_id = :tenant AND due_at IS NULL AND login_id IN (:ids)";
  String ONE = " WHERE tenant_id = :tenant AND login_id = :id";

  /** The session must be live. */
  default void add(StoredSession session, String client, String ticket, String service) {
    Identity who = session.identity();
    RowLocks.requireAccount(who.tenant(), who.userId());
    String handle = session.id().handle();
    insert(
        who.tenant(),
        id(handle, client, ticket),
        client,
        handle,
        who.userId(),
        who.epoch(),
        ticket,
        service,
        session.notAfter() + KEPT_AFTER.toMillis());
  }

  /** The current session for an OIDC client's {@code sid}. */
  default SessionId sessionOf(TenantId tenant, String sid, String client) {
    return new SessionId(tenant, handleOf(tenant, id(sid, client, "")).orElse(sid));
  }

  /** Moves a session's newest active logins to the same user's next session. */
  default void move(String from, StoredSession to, int limit) {
    Identity who = to.identity();
    List<String> ids = open(who.tenant(), from, who.userId(), who.epoch(), limit);
    if (!ids.isEmpty()) {
      keepSids(who.tenant(), ids, to.createdAt());
      attach(who.tenant(), ids, to.id().handle(), to.notAfter() + KEPT_AFTER.toMillis());
    }
  }

  private static String id(String sid, String client, String ticket) {
    return Secrets.digest(sid + " " + client + " " + ticket);
  }

  @Query("SELECT session_handle FROM application_login" + ONE)
  Optional<String> handleOf(TenantId tenant, String id);

  @Query(
      "SELECT login_id"
          + WITH_MOVES
          + " AND session_handle = :handle AND user_id = :userId AND epoch = :epoch AND due_at IS NULL"
          + " ORDER BY moved_at IS NULL DESC, moved_at DESC LIMIT :limit")
  List<String> open(TenantId tenant, String handle, String userId, long epoch, int limit);

  @Modifying
  @Query(
      "INSERT IGNORE INTO moved_login SELECT tenant_id, login_id, session_handle, :now FROM application_login"
          + SOME)
  void keepSids(TenantId tenant, List<String> ids, long now);

  @Modifying
  @Query("UPDATE application_login SET session_handle = :handle, expires_at = :expiresAt" + SOME)
  void attach(TenantId tenant, List<String> ids, String handle, long expiresAt);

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

  /** Includes logins whose sessions expired from inactivity and are no longer in the index. */
  @Modifying
  @Query(END + " AND user_id IN (:userIds) AND session_handle <> :exceptHandle")
  void endOfUsers(TenantId tenant, List<String> userIds, String exceptHandle);

  @Modifying
  @Query(END + " AND epoch <= :epoch LIMIT 1000")
  int endThroughEpoch(TenantId tenant, long epoch);

  @Query(
      "SELECT application_login.*, COALESCE(sid, session_handle) AS sid"
          + WITH_MOVES
          + " AND due_at <= :now ORDER BY due_at LIMIT 50")
  List<Row> due(TenantId tenant, long now);

  @Query("SELECT DISTINCT tenant_id FROM application_login WHERE due_at <= :now LIMIT 1000")
  List<String> tenantsWithDue(long now);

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
