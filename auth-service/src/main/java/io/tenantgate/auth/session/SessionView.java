package io.tenantgate.auth.session;

import io.tenantgate.auth.session.rememberme.Device;
import io.tenantgate.common.name.PrincipalName;
import io.tenantgate.common.name.Username;
import io.tenantgate.common.session.Identity;
import io.tenantgate.common.session.SignInMethod;
import io.tenantgate.common.session.StoredSession;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A session in the API. Its {@code id} is a handle, and does not work as a cookie. */
public record SessionView(
    String id,
    PrincipalName principal,
    Username username,
    SignInMethod method,
    Instant createdAt,
    Instant lastSeenAt,
    Instant expiresAt,
    String ip,
    String userAgent,
    @Nullable PrincipalName impersonator) {

  public static SessionView of(StoredSession session) {
    Identity identity = session.identity();
    return new SessionView(
        session.id().handle(),
        identity.principal(),
        identity.user(),
        identity.method(),
        Instant.ofEpochMilli(session.createdAt()),
        Instant.ofEpochMilli(session.lastSeenAt()),
        Instant.ofEpochMilli(session.expiresAt()),
        identity.ip(),
        identity.agent(),
        identity.actor() == null ? null : identity.actor().principal());
  }

  /** A remembered device whose session has ended, listed under that session's id. */
  public static SessionView of(PrincipalName principal, Device device, long endsAt) {
    return new SessionView(
        device.sessionHandle(),
        principal,
        principal.username(),
        SignInMethod.REMEMBER_ME,
        Instant.ofEpochMilli(device.createdAt()),
        Instant.ofEpochMilli(device.rotatedAt()),
        Instant.ofEpochMilli(endsAt),
        device.ip(),
        device.userAgent(),
        null);
  }
}
