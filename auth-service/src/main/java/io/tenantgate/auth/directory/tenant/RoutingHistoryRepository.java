package io.tenantgate.auth.directory.tenant;

import io.tenantgate.common.name.TenantId;
import java.util.List;
import java.util.Optional;
import org.springframework.data.jdbc.repository.query.Modifying;
import org.springframework.data.jdbc.repository.query.Query;
import org.springframework.data.relational.core.mapping.Table;
import org.springframework.data.repository.Repository;

/** The {@code routing_history} table: each routing that a tenant has had. */
public interface RoutingHistoryRepository extends Repository<RoutingHistoryRepository.Row, String> {
  int KEPT = 100;

  /** One routing, and who set it. */
  @Table("routing_history")
  record Row(long revision, long changedAt, String actor, String routing) {}

  @Modifying
  @Query("INSERT INTO routing_history VALUES (:tenant, :revision, :changedAt, :actor, :routing)")
  void insert(TenantId tenant, long revision, long changedAt, String actor, String routing);

  @Query("SELECT * FROM routing_history WHERE tenant_id = :tenant ORDER BY revision DESC")
  List<Row> newestFirst(TenantId tenant);

  @Query(
      "SELECT revision FROM routing_history WHERE tenant_id = :tenant ORDER BY revision DESC LIMIT 1 OFFSET "
          + KEPT)
  Optional<Long> newestSurplus(TenantId tenant);

  @Modifying
  @Query("DELETE FROM routing_history WHERE tenant_id = :tenant AND revision <= :revision")
  void deleteThrough(TenantId tenant, long revision);
}
