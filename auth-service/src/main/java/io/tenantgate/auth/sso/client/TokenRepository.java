package io.tenantgate.auth.sso.client;

import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.session.AccessToken;
import java.util.List;
import java.util.Optional;
import org.springframework.data.jdbc.repository.query.Modifying;
import org.springframework.data.jdbc.repository.query.Query;
import org.springframework.data.relational.core.mapping.Table;
import org.springframework.data.repository.Repository;

/** The {@code oauth_token} table. It holds only the hash of a token. */
public interface TokenRepository extends Repository<TokenRepository.Row, String> {
  enum Kind {
    CODE,
    ACCESS,
    REFRESH
  }

  @Table("oauth_token")
  record Row(
      String tokenHash,
      Kind kind,
      String clientId,
      String grantId,
      String terms,
      boolean spent,
      long createdAt,
      long expiresAt) {}

  String OF_TENANT = " FROM oauth_token WHERE tenant_id = :tenant";
  String LIVE_ACCESS =
      "SELECT token_hash" + OF_TENANT + " AND kind = 'ACCESS' AND expires_at > :now";

  /** The handles of the sessions that access tokens with these hashes have. */
  static List<String> handles(TenantId tenant, List<String> hashes) {
    return hashes.stream().map(hash -> AccessToken.sessionOf(tenant, hash).handle()).toList();
  }

  @Query("SELECT *" + OF_TENANT + " AND token_hash = :hash AND expires_at > :now")
  Optional<Row> find(TenantId tenant, String hash, long now);

  @Query(LIVE_ACCESS + " AND grant_id = :grant")
  List<String> accessOfGrant(TenantId tenant, String grant, long now);

  @Query(LIVE_ACCESS + " AND client_id = :client")
  List<String> accessOfClient(TenantId tenant, String client, long now);

  @Modifying
  @Query(
      "INSERT INTO oauth_token VALUES (:tenant, :hash, :kind, :client, :grant, :terms, FALSE, :now, :expiresAt)")
  void insert(
      TenantId tenant,
      String hash,
      String kind,
      String client,
      String grant,
      String terms,
      long now,
      long expiresAt);

  /** True for one caller only. The row is then kept until {@code keepUntil}. */
  @Modifying
  @Query(
      "UPDATE oauth_token SET spent = TRUE, expires_at = :keepUntil WHERE tenant_id = :tenant AND token_hash = :hash AND NOT spent")
  boolean spend(TenantId tenant, String hash, long keepUntil);

  @Modifying
  @Query("DELETE" + OF_TENANT + " AND grant_id = :grant")
  int removeGrant(TenantId tenant, String grant);

  @Modifying
  @Query("DELETE" + OF_TENANT + " AND client_id = :client")
  void removeOfClient(TenantId tenant, String client);
}
