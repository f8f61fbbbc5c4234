package io.tenantgate.auth.federation.oidc;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;

class OidcHandlerTest {
  @Test
  void googleIsAskedOnlyWhatItDocuments() {
    assertThat(OidcHandler.freshness("https://accounts.google.com", false, true))
        .containsOnlyKeys("prompt", "claims")
        .containsEntry("prompt", "select_account");
    assertThat(OidcHandler.freshness("https://accounts.google.com", false, false))
        .containsOnlyKeys("claims");
    assertThat(OidcHandler.freshness("https://login.example", false, true))
        .isEqualTo(Map.of("prompt", "login", "max_age", "0"));
    assertThat(OidcHandler.freshness("https://login.example", false, false)).isEmpty();
  }
}
