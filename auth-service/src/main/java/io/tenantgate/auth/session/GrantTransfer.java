package io.tenantgate.auth.session;

import static java.util.Objects.requireNonNull;

import io.tenantgate.auth.foundation.store.ChangeFeed;
import io.tenantgate.common.format.StoredJson;
import io.tenantgate.common.session.AccessToken;
import io.tenantgate.common.session.Identity;
import io.tenantgate.common.session.SessionId;
import io.tenantgate.common.session.StoredSession;
import io.tenantgate.common.store.Change;
import io.tenantgate.common.tenant.PublishedTenant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.springframework.stereotype.Component;

/** Moves the codes, tickets and tokens of a session to the one that replaces it. */
@Component
class GrantTransfer {
  private final SessionGrantRepository grants;
  private final SessionStore sessions;
  private final ChangeFeed feed;

  GrantTransfer(SessionGrantRepository grants, SessionStore sessions, ChangeFeed feed) {
    this.grants = grants;
    this.sessions = sessions;
    this.feed = feed;
  }

  void move(PublishedTenant tenant, String from, Grant.SignIn signIn, StoredSession successor) {
    long now = successor.createdAt();
    String to = successor.id().handle();
    Set<String> moved = new HashSet<>();
    List<Change> changes = new ArrayList<>();
    for (SessionGrantRepository.Token token :
        grants.tokens(tenant.id(), from, now, SessionReplacement.MAX_MOVED)) {
      Grant grant = StoredJson.read(token.terms(), Grant.class);
      if (!from.equals(grant.session())) {
        continue;
      }
      moved.add(token.grantId());
      grants.rewrite(
          tenant.id(),
          token.tokenHash(),
          StoredJson.write(grant.movedTo(to, !token.kind().equals("CODE"), signIn)),
          token.kind().equals("REFRESH") ? successor.notAfter() : token.expiresAt());
      if (token.kind().equals("ACCESS")) {
        SessionId id = AccessToken.sessionOf(tenant.id(), token.tokenHash());
        sessions
            .read(id)
            .filter(access -> access.isLive(tenant, now))
            .ifPresent(access -> sessions.rewrite(id, restingOn(successor, access.identity())));
        changes.add(Change.of(id));
      }
    }
    if (!moved.isEmpty()) {
      grants.extend(tenant.id(), moved, successor.notAfter());
      grants.extendSpent(tenant.id(), moved, successor.notAfter(), SessionReplacement.MAX_MOVED);
    }
    grants.move(tenant.id(), from, to, now);
    feed.announce(tenant.id(), changes);
  }

  private static Identity restingOn(StoredSession successor, Identity token) {
    return new Identity(
        token.v(),
        token.tenant(),
        token.epoch(),
        token.user(),
        token.userId(),
        token.roles(),
        token.method(),
        token.authTime(),
        token.ip(),
        token.agent(),
        token.actor(),
        token.secondFactor(),
        new Identity.Bearer(requireNonNull(token.bearer()).client(), successor.id()));
  }
}
