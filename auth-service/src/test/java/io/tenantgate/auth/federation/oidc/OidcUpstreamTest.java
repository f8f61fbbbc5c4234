package io.tenantgate.auth.federation.oidc;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;

class OidcUpstreamTest {
  @Test
  void googleIsAskedOnlyWhatItDocuments() {
    assertThat(OidcUpstream.freshness("https://accounts.google.com", false, true))
        .containsOnlyKeys("prompt", "claims")
        .containsEntry("prompt", "select_account");
    assertThat(OidcUpstream.freshness("https://accounts.google.com", false, false))
        .containsOnlyKeys("claims");
    assertThat(OidcUpstream.freshness("https://login.example", false, true))
        .isEqualTo(Map.of("prompt", "login", "max_age", "0"));
    assertThat(OidcUpstream.freshness("https://login.example", false, false)).isEmpty();
  }
}
