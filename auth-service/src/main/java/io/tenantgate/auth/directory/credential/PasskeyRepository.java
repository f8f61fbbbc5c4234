package io.tenantgate.auth.directory.credential;

import io.tenantgate.common.name.TenantId;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.data.jdbc.repository.query.Modifying;
import org.springframework.data.jdbc.repository.query.Query;
import org.springframework.data.relational.core.mapping.Table;
import org.springframework.data.repository.Repository;

/** The {@code passkey} table. */
public interface PasskeyRepository extends Repository<PasskeyRepository.Row, String> {
  /**
   * {@code credentialId} and {@code attestation} are base64url; transports are separated by spaces.
   */
  @Table("passkey")
  record Row(
      String passkeyId,
      String userId,
      String name,
      String credentialId,
      String attestation,
      String transports,
      long signCount,
      long createdAt,
      @Nullable Long usedAt) {}

  String OF_TENANT = " FROM passkey WHERE tenant_id = :tenant";

  @Query("SELECT *" + OF_TENANT + " AND passkey_id = :id")
  Optional<Row> find(TenantId tenant, String id);

  @Query("SELECT *" + OF_TENANT + " AND user_id = :userId ORDER BY created_at")
  List<Row> ofUser(TenantId tenant, String userId);

  @Modifying
  @Query(
      "INSERT INTO passkey VALUES (:tenant, :id, :userId, :name, :credentialId, :attestation, :transports, :signCount, :now, NULL)")
  void insert(
      TenantId tenant,
      String id,
      String userId,
      String name,
      String credentialId,
      String attestation,
      String transports,
      long signCount,
      long now);

  /** False if the passkey is deleted, or if a clone has already reached this signature count. */
  @Modifying
  @Query(
      "UPDATE passkey SET sign_count = :signCount, used_at = :now WHERE tenant_id = :tenant AND passkey_id = :id AND (sign_count = 0 OR sign_count < :signCount)")
  boolean use(TenantId tenant, String id, long signCount, long now);

  @Modifying
  @Query("DELETE" + OF_TENANT + " AND user_id = :userId AND passkey_id = :id")
  boolean remove(TenantId tenant, String userId, String id);

  @Modifying
  @Query("DELETE" + OF_TENANT + " AND user_id = :userId")
  void removeAll(TenantId tenant, String userId);
}
