package io.tenantgate.auth.session;

import io.tenantgate.common.name.TenantId;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.springframework.data.jdbc.repository.query.Modifying;
import org.springframework.data.jdbc.repository.query.Query;
import org.springframework.data.relational.core.mapping.Table;
import org.springframework.data.repository.Repository;

/** The {@code session_grant} table: finds the grants and CAS tickets that belong to a session. */
public interface SessionGrantRepository extends Repository<SessionGrantRepository.Token, String> {
  /** A code or token of such a grant. */
  @Table("oauth_token")
  record Token(String tokenHash, String kind, String grantId, String terms, long expiresAt) {}

  @Modifying
  @Query("INSERT IGNORE INTO session_grant VALUES (:tenant, :grant, :handle, :expiresAt)")
  void add(TenantId tenant, String grant, String handle, long expiresAt);

  @Query("SELECT session_handle FROM session_grant WHERE tenant_id = :tenant AND grant_id = :grant")
  Optional<String> sessionOf(TenantId tenant, String grant);

  /** The newest that can still be used. */
  @Query(
      "SELECT t.* FROM session_grant g JOIN oauth_token t USING (tenant_id, grant_id) WHERE tenant_id = :tenant"
          + " AND g.session_handle = :handle AND NOT t.spent AND t.expires_at > :now ORDER BY t.created_at DESC LIMIT :limit")
  List<Token> tokens(TenantId tenant, String handle, long now, int limit);

  @Modifying
  @Query(
      "UPDATE oauth_token SET terms = :terms, expires_at = :expiresAt WHERE tenant_id = :tenant AND token_hash = :hash")
  void rewrite(TenantId tenant, String hash, String terms, long expiresAt);

  @Modifying
  @Query(
      "UPDATE session_grant SET session_handle = :to WHERE tenant_id = :tenant AND session_handle = :from AND expires_at > :now")
  void move(TenantId tenant, String from, String to, long now);

  @Modifying
  @Query(
      "UPDATE session_grant SET expires_at = :expiresAt WHERE tenant_id = :tenant AND grant_id IN (:grants)")
  void extend(TenantId tenant, Collection<String> grants, long expiresAt);

  /** Spent tokens are kept as long as their grant, so that a second use is still noticed. */
  @Modifying
  @Query(
      "UPDATE oauth_token SET expires_at = :expiresAt WHERE tenant_id = :tenant AND grant_id IN (:grants)"
          + " AND spent AND kind = 'REFRESH' ORDER BY created_at DESC LIMIT :limit")
  void extendSpent(TenantId tenant, Collection<String> grants, long expiresAt, int limit);
}
