package io.tenantgate.auth.directory.tenant;

import io.tenantgate.common.format.Secrets;
import io.tenantgate.common.http.Origin;
import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.tenant.Tenant;
import org.springframework.data.jdbc.repository.query.Modifying;
import org.springframework.data.jdbc.repository.query.Query;
import org.springframework.data.relational.core.mapping.Table;
import org.springframework.data.repository.Repository;

/** The {@code ops_origin} table: the origins that ops, and not a platform admin, have listed. */
public interface OpsOriginRepository extends Repository<OpsOriginRepository.Row, String> {
  @Table("ops_origin")
  record Row(String originHash) {}

  String ONE = " FROM ops_origin WHERE tenant_id = :tenant AND origin_hash = :hash";

  default boolean contains(TenantId tenant, String origin) {
    return has(tenant, Secrets.digest(origin));
  }

  /** Applies a change to the tenant's list. For an existing origin, who added it is unchanged. */
  default void update(TenantId tenant, Tenant.Cors before, Tenant.Cors after, boolean byOps) {
    for (Origin origin : before.origins()) {
      if (!after.allows(origin.value())) {
        remove(tenant, Secrets.digest(origin.value()));
      }
    }
    for (Origin origin : after.origins()) {
      if (byOps && !before.allows(origin.value())) {
        insert(tenant, Secrets.digest(origin.value()));
      }
    }
  }

  @Query("SELECT COUNT(*) > 0" + ONE)
  boolean has(TenantId tenant, String hash);

  @Modifying
  @Query("INSERT IGNORE INTO ops_origin VALUES (:tenant, :hash)")
  void insert(TenantId tenant, String hash);

  @Modifying
  @Query("DELETE" + ONE)
  void remove(TenantId tenant, String hash);
}
