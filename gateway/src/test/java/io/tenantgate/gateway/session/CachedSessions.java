package io.tenantgate.gateway.session;

import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.name.Username;
import io.tenantgate.common.session.Identity;
import io.tenantgate.common.session.SessionId;
import io.tenantgate.common.session.SignInMethod;
import io.tenantgate.common.session.StoredSession;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/** Sessions as the cache would hold them, for the tests of other packages. */
public final class CachedSessions {
  private CachedSessions() {}

  public static CachedSession signedInAt(Instant time, Duration lifetime) {
    var acme = new TenantId("acme");
    var alice =
        new Identity(
            Identity.VERSION,
            acme,
            1,
            new Username("alice"),
            "u1",
            List.of(),
            SignInMethod.PASSWORD,
            time.getEpochSecond(),
            "192.0.2.1",
            "curl",
            null,
            null,
            null);
    long start = time.toEpochMilli();
    return new CachedSession(
        new StoredSession(
            new SessionId(acme, "h".repeat(22)),
            alice,
            start,
            start,
            lifetime.toMillis(),
            start + lifetime.toMillis()),
        0);
  }
}
