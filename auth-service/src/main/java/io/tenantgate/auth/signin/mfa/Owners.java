package io.tenantgate.auth.signin.mfa;

import io.tenantgate.auth.directory.credential.Factors;
import io.tenantgate.auth.directory.user.User;
import io.tenantgate.auth.directory.user.Users;
import io.tenantgate.auth.foundation.authorization.Caller;
import io.tenantgate.auth.foundation.secret.Token;
import io.tenantgate.auth.foundation.web.Visit;
import io.tenantgate.auth.signin.Entrance;
import io.tenantgate.common.problem.ErrorCode;
import io.tenantgate.common.problem.Refusal;
import io.tenantgate.common.session.SessionCookie;
import io.tenantgate.common.session.SessionId;
import java.time.Clock;
import org.springframework.stereotype.Component;

/** Finds the {@link Owner} behind a request, or refuses. */
@Component
final class Owners {
  private final Entrance entrance;
  private final Users users;
  private final Factors factors;
  private final Clock clock;

  Owners(Entrance entrance, Users users, Factors factors, Clock clock) {
    this.entrance = entrance;
    this.users = users;
    this.factors = factors;
    this.clock = clock;
  }

  /** A pending sign-in is newer than any session that the browser has, so it comes first. */
  Owner of(Visit visit) {
    return entrance
        .pending(visit)
        .map(pending -> of(visit, pending))
        .orElseGet(
            () -> of(Caller.current().orElseThrow(() -> Refusal.of(ErrorCode.UNAUTHENTICATED))));
  }

  Owner of(Visit visit, Entrance.Pending pending) {
    if (factors.any(pending.user())) {
      throw Refusal.of(ErrorCode.MFA_REQUIRED);
    }
    SessionId earlier = visit.sessionCookie().map(SessionCookie::id).orElse(null);
    return new Owner(visit, pending.user(), pending.token(), earlier, pending);
  }

  Owner of(Caller caller) {
    SessionId session = caller.recentSession(clock).id();
    User user =
        users
            .find(caller.tenant(), caller.userId())
            .orElseThrow(() -> Refusal.of(ErrorCode.UNAUTHENTICATED));
    return new Owner(
        caller.visit(), user, new Token(caller.tenant(), session.handle()), session, null);
  }
}
