package io.tenantgate.auth.directory.tenant;

import io.tenantgate.common.format.StoredJson;
import io.tenantgate.common.tenant.Pool;
import java.util.List;
import java.util.Optional;
import org.springframework.data.jdbc.repository.query.Modifying;
import org.springframework.data.jdbc.repository.query.Query;
import org.springframework.data.relational.core.mapping.Table;
import org.springframework.data.repository.Repository;

/** The {@code pool} table. Write within {@link Revisions#changePool}. */
public interface PoolRepository extends Repository<PoolRepository.Row, String> {
  /** {@code revision} is the pool's ETag. */
  @Table("pool")
  record Row(String name, long revision, String document) {
    public Pool pool() {
      return StoredJson.read(document, Pool.class);
    }
  }

  @Query("SELECT * FROM pool WHERE name = :name")
  Optional<Row> find(String name);

  @Query("SELECT * FROM pool WHERE name > :after ORDER BY name LIMIT :limit")
  List<Row> list(String after, int limit);

  @Query("SELECT COUNT(*) FROM pool")
  long total();

  @Modifying
  @Query(
      "INSERT INTO pool VALUES (:name, :revision, :document) ON DUPLICATE KEY UPDATE revision = :revision, document = :document")
  void save(String name, long revision, String document);

  @Modifying
  @Query("DELETE FROM pool WHERE name = :name")
  void remove(String name);
}
