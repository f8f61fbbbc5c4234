package io.tenantgate.auth.directory.credential;

import io.tenantgate.common.name.TenantId;
import java.util.List;
import java.util.Optional;
import org.springframework.data.jdbc.repository.query.Modifying;
import org.springframework.data.jdbc.repository.query.Query;
import org.springframework.data.relational.core.mapping.Table;
import org.springframework.data.repository.Repository;

/** The {@code totp} and {@code recovery_code} tables. */
interface CodeRepository extends Repository<CodeRepository.Row, String> {
  @Table("totp")
  record Row(String sealed, long lastStep, long createdAt) {}

  String OF_USER = " WHERE tenant_id = :tenant AND user_id = :userId";

  @Query("SELECT * FROM totp" + OF_USER)
  Optional<Row> totp(TenantId tenant, String userId);

  @Query(
      "SELECT EXISTS (SELECT 1 FROM totp"
          + OF_USER
          + ") OR EXISTS (SELECT 1 FROM passkey"
          + OF_USER
          + ")")
  boolean hasFactor(TenantId tenant, String userId);

  @Modifying
  @Query("REPLACE INTO totp VALUES (:tenant, :userId, :sealed, :step, :now)")
  void saveTotp(TenantId tenant, String userId, String sealed, long step, long now);

  @Modifying
  @Query("UPDATE totp SET last_step = :step" + OF_USER + " AND last_step < :step")
  boolean advance(TenantId tenant, String userId, long step);

  @Modifying
  @Query("DELETE FROM totp" + OF_USER)
  boolean removeTotp(TenantId tenant, String userId);

  @Query("SELECT code_hash FROM recovery_code" + OF_USER)
  List<String> recoveryHashes(TenantId tenant, String userId);

  @Modifying
  @Query("INSERT INTO recovery_code VALUES (:tenant, :userId, :hash)")
  void addRecovery(TenantId tenant, String userId, String hash);

  @Modifying
  @Query("DELETE FROM recovery_code" + OF_USER + " AND code_hash = :hash")
  boolean spendRecovery(TenantId tenant, String userId, String hash);

  @Modifying
  @Query("DELETE FROM recovery_code" + OF_USER)
  void removeRecovery(TenantId tenant, String userId);
}
