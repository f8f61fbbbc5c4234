package io.tenantgate.auth.session;

import io.tenantgate.auth.foundation.store.RowLocks;
import io.tenantgate.auth.foundation.store.Transactions;
import io.tenantgate.auth.session.rememberme.Device;
import io.tenantgate.auth.session.rememberme.RememberMeTokenRepository;
import io.tenantgate.common.session.Identity;
import io.tenantgate.common.session.SessionId;
import io.tenantgate.common.session.SignInMethod;
import io.tenantgate.common.session.StoredSession;
import io.tenantgate.common.tenant.PublishedTenant;
import io.tenantgate.common.tenant.SessionPolicy;
import java.time.Clock;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * Replaces a browser's earlier session with the same user's new one. The earlier cookie stops
 * working, but the user has not signed out, so their client logins move to the new session instead
 * of ending.
 *
 * <p>Nothing that was revoked can move: a revocation ends the session, deletes its device and marks
 * its client logins as due for logout.
 */
@Component
public class SessionReplacement {
  /** The limit for client logins, and for codes and tokens. Older ones end with their session. */
  static final int MAX_MOVED = 1000;

  /**
   * A session that the browser held before.
   *
   * @param counts whether it counts toward the user's session limit
   * @param signIn absent if it has expired and is not remembered, which makes its tokens invalid
   */
  public record Earlier(SessionId id, boolean counts, Grant.@Nullable SignIn signIn) {}

  private final SessionStore sessions;
  private final RememberMeTokenRepository devices;
  private final ClientLoginRepository logins;
  private final GrantTransfer grants;
  private final Revocation revocation;
  private final Clock clock;

  SessionReplacement(
      SessionStore sessions,
      RememberMeTokenRepository devices,
      ClientLoginRepository logins,
      GrantTransfer grants,
      Revocation revocation,
      Clock clock) {
    this.sessions = sessions;
    this.devices = devices;
    this.logins = logins;
    this.grants = grants;
    this.revocation = revocation;
    this.clock = clock;
  }

  /** Those of a browser's sessions that are not known to be someone else's. */
  public List<Earlier> find(PublishedTenant tenant, Identity who, Collection<SessionId> held) {
    RowLocks.requireAccount(tenant.id(), who.userId());
    return held.stream()
        .filter(id -> id.tenant().equals(tenant.id()))
        .flatMap(id -> earlier(tenant, who, id).stream())
        .toList();
  }

  /** Leaves room for the earlier sessions, which end only once the new one has their tokens. */
  public static SessionPolicy limitBeside(List<Earlier> earlier, SessionPolicy policy) {
    return new SessionPolicy(
        policy.idleTimeout(),
        policy.maxLifetime(),
        policy.rememberMe(),
        policy.maxPerUser() + (int) earlier.stream().filter(Earlier::counts).count(),
        policy.onLimit());
  }

  /** Moves the client logins, and ends the earlier sessions with their devices. */
  public void handOver(PublishedTenant tenant, List<Earlier> earlier, StoredSession successor) {
    if (earlier.isEmpty()) {
      return;
    }
    RowLocks.requireAccount(tenant.id(), successor.identity().userId());
    // A rollback does not undo the Redis write, and no sign-out would find the new session's
    // tokens.
    Transactions.afterRollback(() -> revocation.endInRedisOnly(successor.id(), false));
    for (Earlier each : earlier) {
      logins.move(each.id.handle(), successor, MAX_MOVED);
      if (each.signIn != null) {
        grants.move(tenant, each.id.handle(), each.signIn, successor);
      }
      revocation.endReplaced(each.id);
    }
  }

  private Optional<Earlier> earlier(PublishedTenant tenant, Identity who, SessionId id) {
    long now = clock.millis();
    Optional<StoredSession> session = sessions.read(id);
    Optional<Device> device = devices.ofSession(id.tenant(), id.handle());
    if (session
        .map(found -> found.identity().userId())
        .or(() -> device.map(Device::userId))
        .filter(owner -> !owner.equals(who.userId()))
        .isPresent()) {
      return Optional.empty();
    }
    Optional<StoredSession> counted =
        session.filter(
            found -> found.identity().actor() == null && found.identity().epoch() == who.epoch());
    // Touch it so that it is not the one evicted, which would leave the user one over the limit.
    counted.ifPresent(sessions::touch);
    Optional<Grant.SignIn> signIn =
        session
            .filter(found -> found.isLive(tenant, now))
            .map(found -> Grant.SignIn.of(found.identity()))
            .or(() -> device.filter(found -> found.endsAt(tenant) > now).map(this::signInOf))
            // A device that is being restored already points to its new session.
            .or(
                () ->
                    Optional.of(Grant.SignIn.of(who))
                        .filter(restored -> restored.method() == SignInMethod.REMEMBER_ME));
    return Optional.of(new Earlier(id, counted.isPresent(), signIn.orElse(null)));
  }

  private Grant.SignIn signInOf(Device device) {
    return new Grant.SignIn(
        SignInMethod.REMEMBER_ME, device.createdAt() / 1000, device.secondFactor());
  }
}
