package io.tenantgate.auth.directory.branding;

import io.tenantgate.common.name.TenantId;
import java.util.Optional;
import org.springframework.data.jdbc.repository.query.Modifying;
import org.springframework.data.jdbc.repository.query.Query;
import org.springframework.data.relational.core.mapping.Table;
import org.springframework.data.repository.Repository;

/**
 * The {@code tenant_logo} table. Logos stay out of the tenant's document, which every gateway
 * holds.
 */
public interface LogoRepository extends Repository<LogoRepository.Row, String> {
  /** An image and its media type. */
  @Table("tenant_logo")
  @SuppressWarnings("ArrayRecordComponent") // Only ever written to a response.
  record Row(String contentType, byte[] image) {}

  @Query("SELECT * FROM tenant_logo WHERE tenant_id = :tenant")
  Optional<Row> find(TenantId tenant);

  @Query("SELECT COUNT(*) > 0 FROM tenant_logo WHERE tenant_id = :tenant")
  boolean has(TenantId tenant);

  @Modifying
  @Query("REPLACE INTO tenant_logo VALUES (:tenant, :contentType, :image)")
  void save(TenantId tenant, String contentType, byte[] image);

  @Modifying
  @Query("DELETE FROM tenant_logo WHERE tenant_id = :tenant")
  boolean remove(TenantId tenant);
}
