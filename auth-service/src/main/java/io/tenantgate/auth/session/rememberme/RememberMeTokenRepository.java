package io.tenantgate.auth.session.rememberme;

import io.tenantgate.common.format.Secrets;
import io.tenantgate.common.format.Span;
import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.session.Identity;
import io.tenantgate.common.session.RememberCookie;
import io.tenantgate.common.session.StoredSession;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.data.jdbc.repository.query.Modifying;
import org.springframework.data.jdbc.repository.query.Query;
import org.springframework.data.repository.Repository;

/**
 * The tenant-aware token repository: the {@code remember_me} table. Every statement names the
 * tenant.
 */
public interface RememberMeTokenRepository extends Repository<Device, String> {
  /** Past this, a user's least recently used device is forgotten. */
  int MAX_PER_USER = 1000;

  String OF_TENANT = " FROM remember_me WHERE tenant_id = :tenant";

  /** Starts a series for the browser that holds this session. */
  default RememberCookie remember(StoredSession session, Span lifetime) {
    Identity who = session.identity();
    RememberCookie cookie =
        new RememberCookie(who.tenant(), Secrets.random128(), Secrets.random256());
    insert(
        who.tenant(),
        cookie.series(),
        who.userId(),
        who.epoch(),
        Secrets.digest(cookie.token()),
        session.id().handle(),
        who.ip(),
        who.agent(),
        session.createdAt(),
        session.createdAt() + lifetime.millis(),
        who.secondFactor() == null ? null : who.secondFactor().name());
    surplus(who.tenant(), who.userId()).forEach(series -> forget(who.tenant(), series));
    return cookie;
  }

  @Query("SELECT *" + OF_TENANT + " AND series = :series")
  Optional<Device> find(TenantId tenant, String series);

  @Query("SELECT *" + OF_TENANT + " AND session_handle = :handle")
  Optional<Device> ofSession(TenantId tenant, String handle);

  @Query("SELECT *" + OF_TENANT + " AND user_id = :userId ORDER BY rotated_at DESC")
  List<Device> ofUser(TenantId tenant, String userId);

  @Query(
      "SELECT series"
          + OF_TENANT
          + " AND user_id = :userId ORDER BY rotated_at DESC LIMIT 10 OFFSET "
          + MAX_PER_USER)
  List<String> surplus(TenantId tenant, String userId);

  @Modifying
  @Query(
      "INSERT INTO remember_me VALUES (:tenant, :series, :userId, :epoch, :tokenHash, NULL, '', :handle, :ip, :userAgent, :now, :now, :expiresAt, :secondFactor)")
  void insert(
      TenantId tenant,
      String series,
      String userId,
      long epoch,
      String tokenHash,
      String handle,
      String ip,
      String userAgent,
      long now,
      long expiresAt,
      @Nullable String secondFactor);

  /** A compare-and-swap on the token. */
  @Modifying
  @Query(
      "UPDATE remember_me SET previous_hash = :previousHash, token_hash = :tokenHash, salt = :salt, session_handle = :handle,"
          + " ip = :ip, user_agent = :userAgent, rotated_at = :now WHERE tenant_id = :tenant AND series = :series AND token_hash = :expectedHash")
  boolean rotate(
      TenantId tenant,
      String series,
      String expectedHash,
      String previousHash,
      String tokenHash,
      String salt,
      String handle,
      String ip,
      String userAgent,
      long now);

  @Modifying
  @Query("DELETE" + OF_TENANT + " AND series = :series")
  void forget(TenantId tenant, String series);

  @Modifying
  @Query("DELETE" + OF_TENANT + " AND session_handle = :handle")
  boolean forgetOfSession(TenantId tenant, String handle);

  @Modifying
  @Query("DELETE" + OF_TENANT + " AND user_id = :userId AND session_handle <> :exceptHandle")
  void forgetOfUser(TenantId tenant, String userId, String exceptHandle);

  @Modifying
  @Query("DELETE" + OF_TENANT + " AND user_id IN (:userIds)")
  void forgetOfUsers(TenantId tenant, List<String> userIds);

  @Modifying
  @Query("DELETE" + OF_TENANT + " AND epoch <= :epoch LIMIT 5000")
  int purgeThroughEpoch(TenantId tenant, long epoch);
}
