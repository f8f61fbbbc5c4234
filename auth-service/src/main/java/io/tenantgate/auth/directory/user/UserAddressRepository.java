package io.tenantgate.auth.directory.user;

import io.tenantgate.auth.foundation.store.RowLocks;
import io.tenantgate.common.name.TenantId;
import java.util.List;
import java.util.Map;
import org.springframework.jdbc.core.namedparam.NamedParameterJdbcTemplate;
import org.springframework.stereotype.Component;

/**
 * The {@code user_address} table. Nothing may read it yet, because release 0.1.0 does not write it;
 * docs/reference/stored-formats.md has the steps by which it replaces {@code email_key}.
 */
@Component
class UserAddressRepository {
  private final NamedParameterJdbcTemplate jdbc;

  UserAddressRepository(NamedParameterJdbcTemplate jdbc) {
    this.jdbc = jdbc;
  }

  /** For users that this transaction has inserted. */
  void add(TenantId tenant, List<User> users) {
    RowLocks.requireTransaction();
    // Lower-cased from the column, so that its collation applies, as it does to email_key.
    run(
        "INSERT INTO user_address (tenant_id, user_id, email_lower) SELECT tenant_id, user_id, LOWER(email)"
            + " FROM tenant_user FORCE INDEX (PRIMARY) WHERE tenant_id = :tenant AND user_id IN (:ids)",
        tenant,
        users.stream().filter(user -> user.email() != null).toList());
  }

  /** For users that this transaction has updated. */
  void replace(TenantId tenant, List<User> users) {
    run("DELETE FROM user_address WHERE tenant_id = :tenant AND user_id IN (:ids)", tenant, users);
    add(tenant, users);
  }

  private void run(String sql, TenantId tenant, List<User> users) {
    if (!users.isEmpty()) {
      jdbc.update(
          sql, Map.of("tenant", tenant.value(), "ids", users.stream().map(User::id).toList()));
    }
  }
}
