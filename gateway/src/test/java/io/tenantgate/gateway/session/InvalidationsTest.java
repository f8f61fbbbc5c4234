package io.tenantgate.gateway.session;

import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.common.name.PrincipalName;
import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.name.Username;
import java.util.List;
import org.junit.jupiter.api.Test;

class InvalidationsTest {
  static final TenantId ACME = new TenantId("acme");

  final Invalidations invalidations = new Invalidations();

  @Test
  void anInvalidationReachesOnlyWhatWasReadBeforeItAndOnlyItsSubject() {
    List<Invalidations.Stamp> read =
        List.of(read("acme", "alice"), read("acme", "bob"), read("globex", "alice"));

    invalidations.invalidate(new PrincipalName(ACME, new Username("alice")));
    assertThat(read).map(invalidations::isCurrent).containsExactly(false, true, true);
    invalidations.invalidate(ACME);
    assertThat(read).map(invalidations::isCurrent).containsExactly(false, false, true);
    invalidations.invalidateAll();
    assertThat(read).map(invalidations::isCurrent).containsExactly(false, false, false);
    assertThat(invalidations.isCurrent(read("acme", "alice"))).isTrue();
  }

  Invalidations.Stamp read(String tenant, String user) {
    return Invalidations.stamp(
        new PrincipalName(new TenantId(tenant), new Username(user)), invalidations.generation());
  }
}
