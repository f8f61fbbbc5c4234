package io.tenantgate.auth.federation;

import static java.util.Objects.requireNonNull;

import io.tenantgate.auth.directory.user.ProviderChoices;
import io.tenantgate.auth.directory.user.User;
import io.tenantgate.auth.foundation.secret.Sealer;
import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.problem.ErrorCode;
import io.tenantgate.common.problem.Refusal;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.springframework.stereotype.Component;
import org.springframework.util.Assert;

/** Finds a tenant's providers, and the code that speaks each one's protocol. */
@Component
final class Connections implements ProviderChoices {
  private final ProviderRows rows;
  private final LinkRows links;
  private final Sealer sealer;
  private final Map<ProviderProtocol, Upstream> handlers;

  Connections(ProviderRows rows, LinkRows links, Sealer sealer, List<Upstream> handlers) {
    this.rows = rows;
    this.links = links;
    this.sealer = sealer;
    this.handlers =
        handlers.stream().collect(Collectors.toMap(Upstream::protocol, handler -> handler));
    Assert.state(
        this.handlers.size() == ProviderProtocol.values().length,
        "Each provider protocol needs its handler");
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
    return requireNonNull(handlers.get(connection.provider().protocol()));
  }

  private static String owner(String id) {
    return "provider " + id;
  }
}
