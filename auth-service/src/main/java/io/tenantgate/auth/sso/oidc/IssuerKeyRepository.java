package io.tenantgate.auth.sso.oidc;

import io.tenantgate.common.name.TenantId;
import java.util.List;
import org.springframework.data.jdbc.repository.query.Modifying;
import org.springframework.data.jdbc.repository.query.Query;
import org.springframework.data.relational.core.mapping.Table;
import org.springframework.data.repository.Repository;

/** The {@code issuer_key} table. Both halves of a key are JWKs. */
interface IssuerKeyRepository extends Repository<IssuerKeyRepository.Row, String> {
  @Table("issuer_key")
  record Row(int generation, String publicKey, String sealed, long createdAt) {}

  @Query("SELECT * FROM issuer_key WHERE tenant_id = :tenant ORDER BY generation DESC")
  List<Row> newestFirst(TenantId tenant);

  /** Of several auth services that make the same generation, the first wins. */
  @Modifying
  @Query(
      "INSERT IGNORE INTO issuer_key VALUES (:tenant, :generation, :publicKey, :sealedKey, :now)")
  void insert(TenantId tenant, int generation, String publicKey, String sealedKey, long now);

  @Modifying
  @Query("DELETE FROM issuer_key WHERE tenant_id = :tenant AND generation < :generation")
  void removeBefore(TenantId tenant, int generation);
}
