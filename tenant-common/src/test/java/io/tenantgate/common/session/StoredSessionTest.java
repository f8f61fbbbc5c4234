package io.tenantgate.common.session;

import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.tenant.PublishedTenant;
import io.tenantgate.common.tenant.Tenant;
import java.util.HashMap;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;

class StoredSessionTest {
  static final String IDENTITY =
      """
      {"v":1,"tenant":"acme","epoch":7,"user":"alice","userId":"u1","roles":["admin"],"method":"password","authTime":1,"ip":"192.0.2.1","agent":"curl"}""";
  static final TenantId ACME = new TenantId("acme");
  static final SessionId ID = new SessionId(ACME, "h".repeat(22));

  final PublishedTenant tenant = new PublishedTenant(ACME, 7, Tenant.named("Acme"));

  @Test
  void aSessionLivesUntilItIdlesOrReachesItsEnd() {
    StoredSession session = StoredSession.read(ID, hash(IDENTITY)).orElseThrow();
    assertThat(session.isLive(tenant, 61_999)).isTrue();
    assertThat(session.isLive(tenant, 62_000)).isFalse();
    assertThat(session.seenAt(90_000).isLive(tenant, 99_999)).isTrue();
    assertThat(session.seenAt(90_000).isLive(tenant, 100_000)).isFalse();
  }

  @Test
  void aSessionEndsWithItsTenantOrEpoch() {
    StoredSession session = StoredSession.read(ID, hash(IDENTITY)).orElseThrow();
    assertThat(session.isLive(null, 3000)).isFalse();
    assertThat(session.isLive(new PublishedTenant(ACME, 8, tenant.document()), 3000)).isFalse();
  }

  @Test
  void aFieldFromALaterReleaseIsSkipped() {
    assertThat(StoredSession.read(ID, hash(IDENTITY.replace("\"v\":1", "\"v\":1,\"later\":[1]"))))
        .isEqualTo(StoredSession.read(ID, hash(IDENTITY)))
        .isPresent();
  }

  @Test
  void anotherVersionOrTenantMeansSignedOut() {
    assertThat(StoredSession.read(ID, hash(IDENTITY.replace("\"v\":1", "\"v\":2")))).isEmpty();
    assertThat(StoredSession.read(ID, hash(IDENTITY.replace("acme", "globex")))).isEmpty();
  }

  @Property(seed = "4")
  void aDamagedRecordIsSignedOutOrStillOfItsTenant(
      @ForAll @IntRange(max = 140) int at,
      @ForAll @IntRange(max = 30) int length,
      @ForAll @StringLength(max = 3) String junk) {
    String damaged = new StringBuilder(IDENTITY).replace(at, at + length, junk).toString();
    assertThat(
            StoredSession.read(ID, hash(damaged))
                .map(session -> session.identity().tenant())
                .orElse(ACME))
        .isEqualTo(ACME);
  }

  @Test
  void aMissingFieldMeansSignedOut() {
    for (String field : hash(IDENTITY).keySet()) {
      var hash = new HashMap<>(hash(IDENTITY));
      hash.remove(field);
      assertThat(StoredSession.read(ID, hash)).as(field).isEmpty();
    }
  }

  static Map<String, String> hash(String identity) {
    return Map.of(
        "creationTime",
        "1000",
        "lastAccessedTime",
        "2000",
        "maxInactiveInterval",
        "60",
        "sessionAttr:notAfter",
        "100000",
        "sessionAttr:identity",
        identity);
  }
}
