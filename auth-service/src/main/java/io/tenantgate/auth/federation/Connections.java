package io.tenantgate.auth.federation;

import io.tenantgate.auth.application.Protocol;
import io.tenantgate.auth.secret.Sealer;
import io.tenantgate.auth.signin.ProviderChoices;
import io.tenantgate.auth.user.User;
import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.problem.ErrorCode;
import io.tenantgate.common.problem.Refusal;
import java.util.List;
import org.springframework.stereotype.Component;

/** Finds a tenant's providers, and the code that speaks each one's protocol. */
@Component
final class Connections implements ProviderChoices {
  private final ProviderRows rows;
  private final LinkRows links;
  private final Sealer sealer;
  private final OidcUpstream oidc;
  private final CasUpstream cas;

  Connections(
      ProviderRows rows, LinkRows links, Sealer sealer, OidcUpstream oidc, CasUpstream cas) {
    this.rows = rows;
    this.links = links;
    this.sealer = sealer;
    this.oidc = oidc;
    this.cas = cas;
  }

  @Override
  public List<Choice> of(TenantId tenant) {
    return rows.all(tenant).stream()
        .map(
            row ->
                new Choice(
                    row.providerId(),
                    row.read().name(),
                    Connection.path(tenant, row.providerId()) + "/login"))
        .toList();
  }

  @Override
  public boolean isLinked(User user, String provider) {
    return links.ofUser(user.tenant(), provider, user.id()).isPresent();
  }

  @Override
  public boolean signsInWithRole(User user, String role) {
    return rows.all(user.tenant()).stream()
        .filter(row -> row.read().roleClaim() == null || row.read().allRoles().contains(role))
        .anyMatch(row -> isLinked(user, row.providerId()));
  }

  @Override
  public boolean createsUsersWithRole(TenantId tenant, String role) {
    return rows.all(tenant).stream()
        .map(ProviderRows.Row::read)
        .anyMatch(provider -> provider.createUsers() && provider.allRoles().contains(role));
  }

  ProviderRows.Row row(TenantId tenant, String id) {
    return rows.find(tenant, id)
        .filter(row -> row.providerId().equals(id))
        .orElseThrow(() -> Refusal.of(ErrorCode.NOT_FOUND));
  }

  Connection get(TenantId tenant, String id) {
    ProviderRows.Row row = row(tenant, id);
    return new Connection(
        tenant,
        id,
        row.read(),
        row.sealed() == null ? null : sealer.open(tenant, owner(id), row.sealed()));
  }

  String seal(TenantId tenant, String id, String secret) {
    return sealer.seal(tenant, owner(id), secret);
  }

  Upstream speaking(Connection connection) {
    return connection.provider().protocol() == Protocol.OIDC ? oidc : cas;
  }

  private static String owner(String id) {
    return "provider " + id;
  }
}
