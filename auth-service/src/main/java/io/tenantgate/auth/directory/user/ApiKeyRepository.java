package io.tenantgate.auth.directory.user;

import io.tenantgate.auth.foundation.store.RowLocks;
import io.tenantgate.common.format.Secrets;
import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.name.Username;
import io.tenantgate.common.session.ApiKey;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.data.jdbc.repository.query.Modifying;
import org.springframework.data.jdbc.repository.query.Query;
import org.springframework.data.relational.core.mapping.Table;
import org.springframework.data.repository.Repository;

/** The {@code api_key} table. */
public interface ApiKeyRepository extends Repository<ApiKeyRepository.Row, String> {
  /** A key, with only the hash of its secret. */
  @Table("api_key")
  record Row(
      String keyId,
      String name,
      String secretHash,
      String roles,
      long createdAt,
      @Nullable Long expiresAt) {
    /** The name under which the key's requests appear. */
    public Username username() {
      return new Username(ReservedNames.API_KEY_PREFIX + keyId);
    }

    public List<String> roleList() {
      return Roles.fromColumn(roles);
    }

    public boolean accepts(ApiKey presented, Instant now) {
      return Secrets.matches(Secrets.digest(presented.secret()), secretHash)
          && (expiresAt == null || expiresAt > now.toEpochMilli());
    }
  }

  String OF_TENANT = " FROM api_key WHERE tenant_id = :tenant";

  @Query("SELECT *" + OF_TENANT + " AND key_id = :id")
  Optional<Row> find(TenantId tenant, String id);

  @Query("SELECT *" + OF_TENANT + " AND key_id = :id FOR UPDATE")
  Optional<Row> selectForUpdate(TenantId tenant, String id);

  default Optional<Row> lock(TenantId tenant, String id) {
    Optional<Row> key = selectForUpdate(tenant, id);
    key.ifPresent(locked -> RowLocks.lockedAccount(tenant, locked.keyId()));
    return key;
  }

  @Query("SELECT *" + OF_TENANT + " AND key_id > :after ORDER BY key_id LIMIT :limit")
  List<Row> list(TenantId tenant, String after, int limit);

  @Query("SELECT COUNT(*)" + OF_TENANT)
  long total(TenantId tenant);

  @Modifying
  @Query(
      "INSERT INTO api_key VALUES (:tenant, :id, :name, :secretHash, :roles, :createdAt, :expiresAt)")
  void insert(
      TenantId tenant,
      String id,
      String name,
      String secretHash,
      String roles,
      long createdAt,
      @Nullable Long expiresAt);

  @Modifying
  @Query("DELETE" + OF_TENANT + " AND key_id = :id")
  void remove(TenantId tenant, String id);
}
