package io.tenantgate.auth.admin.tenant;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.tenantgate.auth.foundation.web.Submission;
import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.problem.Refusal;
import io.tenantgate.common.tenant.Tenant;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.json.JsonMapper;

class TenantInputTest {
  /** The classes of tenant-common have the defaults too, for documents that were stored earlier. */
  @Test
  void theDescriptionsDefaultsAreThoseOfStoredTenants() {
    assertThat(read("{\"name\": \"Acme\"}")).isEqualTo(Tenant.named("Acme"));
  }

  @Test
  void allMistakesAreReportedTogetherWithTheDescriptionsLimits() {
    Refusal refusal =
        catchThrowableOfType(
            Refusal.class,
            () ->
                read(
                    """
        {"name": "", "sessions": {"idleTimeout": "366d", "maxPerUser": 1001}, "routing": {"timeout": "61m"}, "signIn": 3}"""));
    assertThat(refusal.errors())
        .extracting(error -> error.field() + " " + error.reason())
        .containsExactlyInAnyOrder(
            "name must be 1 to 200 characters",
            "sessions.idleTimeout must be from 1s to 365d",
            "sessions.maxPerUser must be a whole number from 1 to 1000",
            "routing.timeout must be from 1s to 1h",
            "signIn must be an object");
  }

  static Tenant read(String json) {
    return TenantInput.read(new TenantId("acme"), new Submission<>(JsonMapper.shared().readTree(json).asObject()), pool -> true);
  }
}
