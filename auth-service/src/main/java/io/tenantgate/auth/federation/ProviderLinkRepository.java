package io.tenantgate.auth.federation;

import io.tenantgate.common.name.TenantId;
import java.util.List;
import java.util.Optional;
import org.springframework.data.jdbc.repository.query.Modifying;
import org.springframework.data.jdbc.repository.query.Query;
import org.springframework.data.relational.core.mapping.Table;
import org.springframework.data.repository.Repository;

/** The {@code provider_link} table: which of a provider's subjects is which user. */
interface ProviderLinkRepository extends Repository<ProviderLinkRepository.Row, String> {
  @Table("provider_link")
  record Row(String subjectHash, String subject, String userId) {}

  String OF_PROVIDER = " FROM provider_link WHERE tenant_id = :tenant AND provider_id = :provider";

  @Query("SELECT *" + OF_PROVIDER + " AND subject_hash = :subjectHash")
  Optional<Row> ofSubject(TenantId tenant, String provider, String subjectHash);

  @Query("SELECT *" + OF_PROVIDER + " AND user_id = :userId")
  Optional<Row> ofUser(TenantId tenant, String provider, String userId);

  @Query("SELECT *" + OF_PROVIDER + " AND user_id > :after ORDER BY user_id LIMIT :limit")
  List<Row> list(TenantId tenant, String provider, String after, int limit);

  @Query("SELECT COUNT(*)" + OF_PROVIDER)
  long total(TenantId tenant, String provider);

  /** False if the subject or the user is linked already. */
  @Modifying
  @Query(
      "INSERT IGNORE INTO provider_link VALUES (:tenant, :provider, :subjectHash, :subject, :userId)")
  boolean insert(
      TenantId tenant, String provider, String subjectHash, String subject, String userId);

  @Modifying
  @Query("DELETE" + OF_PROVIDER + " AND user_id = :userId")
  void remove(TenantId tenant, String provider, String userId);
}
