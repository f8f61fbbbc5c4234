package io.tenantgate.auth.sso.oidc;

import static java.util.Objects.requireNonNull;

import io.tenantgate.auth.directory.tenant.RoutingPublisher;
import io.tenantgate.auth.directory.tenant.Tenants;
import io.tenantgate.auth.directory.throttle.Quotas;
import io.tenantgate.auth.directory.user.User;
import io.tenantgate.auth.directory.user.Users;
import io.tenantgate.auth.foundation.audit.AuditLog;
import io.tenantgate.auth.foundation.audit.AuditType;
import io.tenantgate.auth.foundation.store.Transactions;
import io.tenantgate.auth.foundation.web.Visit;
import io.tenantgate.auth.session.Grant;
import io.tenantgate.auth.session.Revocation;
import io.tenantgate.auth.session.TenantSessionRepository;
import io.tenantgate.auth.session.admission.Admission;
import io.tenantgate.auth.sso.client.ClientRepository;
import io.tenantgate.auth.sso.client.Issuers;
import io.tenantgate.auth.sso.client.SingleSignOn;
import io.tenantgate.auth.sso.client.TokenRepository;
import io.tenantgate.common.format.Secrets;
import io.tenantgate.common.format.StoredJson;
import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.problem.ErrorCode;
import io.tenantgate.common.problem.Refusal;
import io.tenantgate.common.session.AccessToken;
import io.tenantgate.common.session.SessionId;
import io.tenantgate.common.session.StoredSession;
import io.tenantgate.common.tenant.PublishedTenant;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.springframework.security.oauth2.core.OAuth2AccessToken;
import org.springframework.security.oauth2.core.OAuth2Token;
import org.springframework.stereotype.Component;

/** Issues and revokes tokens. Races are decided by one statement under the user's lock. */
@Component
final class Grants {
  private static final Quotas.Quota OWN_TOKENS =
      new Quotas.Quota("client-tokens", 600, Duration.ofMinutes(1));

  /**
   * A valid token.
   *
   * @param session an access token's own session; otherwise the user's, with the grant's sign-in
   */
  record Found(TokenRepository.Row row, Grant grant, StoredSession session) {}

  private final TokenRepository tokens;
  private final ClientRepository clients;
  private final TenantSessionRepository sessions;
  private final SingleSignOn sso;
  private final Issuers issuers;
  private final Admission admission;
  private final Revocation revocation;
  private final Tenants tenants;
  private final Users users;
  private final Quotas quotas;
  private final AuditLog audit;
  private final Transactions transactions;
  private final Clock clock;
  private final RoutingPublisher publisher;

  Grants(
      TokenRepository tokens,
      ClientRepository clients,
      TenantSessionRepository sessions,
      SingleSignOn sso,
      Issuers issuers,
      Admission admission,
      Revocation revocation,
      Tenants tenants,
      Users users,
      Quotas quotas,
      AuditLog audit,
      Transactions transactions,
      Clock clock,
      RoutingPublisher publisher) {
    this.tokens = tokens;
    this.clients = clients;
    this.sessions = sessions;
    this.sso = sso;
    this.issuers = issuers;
    this.admission = admission;
    this.revocation = revocation;
    this.tenants = tenants;
    this.users = users;
    this.quotas = quotas;
    this.audit = audit;
    this.transactions = transactions;
    this.clock = clock;
    this.publisher = publisher;
  }

  /** Looks a token up without using it. */
  Optional<Found> find(TenantId tenant, String token) {
    return tokens
        .find(tenant, Secrets.digest(token), clock.millis())
        .filter(row -> !row.spent())
        .flatMap(row -> live(tenant, row));
  }

  /** Looks a token up for use. A spent one has been copied, so its whole grant is revoked. */
  Optional<Found> present(Visit visit, TenantId tenant, String token, TokenRepository.Kind kind) {
    Optional<TokenRepository.Row> row =
        tokens
            .find(tenant, Secrets.digest(token), clock.millis())
            .filter(found -> found.kind() == kind);
    if (row.isPresent() && row.get().spent()) {
      replayed(visit, tenant, row.get());
      return Optional.empty();
    }
    return row.flatMap(found -> live(tenant, found).or(() -> moved(tenant, found)));
  }

  void issueCode(StoredSession session, String client, Grant grant, OAuth2Token code) {
    sso.use(session);
    String grantId = Secrets.random128();
    insert(session.id().tenant(), TokenRepository.Kind.CODE, client, grantId, grant, code);
    sso.attach(grantId, session, session.notAfter());
  }

  /** Exchanges a code or a refresh token for new tokens. Returns false if it is no longer valid. */
  boolean redeem(Visit visit, Found spent, OAuth2AccessToken access, OAuth2Token refresh) {
    StoredSession person = spent.session;
    TenantId tenant = person.id().tenant();
    TokenRepository.Row row = spent.row;
    sso.use(person);
    boolean issued =
        admitted(
            () ->
                admission.admitToken(
                    parse(access),
                    row.clientId(),
                    person,
                    expiry(access),
                    () -> {
                      if (sessions.live(person.id()).isEmpty()
                          || !tokens.spend(tenant, row.tokenHash(), person.notAfter())) {
                        throw Refusal.of(ErrorCode.BAD_CREDENTIALS);
                      }
                      insert(
                          tenant,
                          TokenRepository.Kind.ACCESS,
                          row.clientId(),
                          row.grantId(),
                          spent.grant.narrowedTo(access.getScopes()),
                          access);
                      insert(
                          tenant,
                          TokenRepository.Kind.REFRESH,
                          row.clientId(),
                          row.grantId(),
                          spent.grant.narrowedTo(spent.grant.scopes()),
                          refresh);
                      if (row.kind() == TokenRepository.Kind.CODE) {
                        sso.recordSignIn(visit, person, row.clientId(), "", issuers.of(tenant));
                      }
                      // Release 0.1.0 issues codes without it.
                      sso.attach(row.grantId(), person, person.notAfter());
                    }));
    if (issued) {
      return true;
    }
    Optional<TokenRepository.Row> since = tokens.find(tenant, row.tokenHash(), clock.millis());
    since.filter(TokenRepository.Row::spent).ifPresent(raced -> replayed(visit, tenant, raced));
    // The session may just have been replaced. Only a refresh is retried, since a code's ID token
    // names the old session.
    return since
        .filter(now -> now.kind() == TokenRepository.Kind.REFRESH && !now.spent())
        .filter(now -> !now.terms().equals(row.terms()))
        .flatMap(now -> live(tenant, now))
        .map(moved -> redeem(visit, moved, access, refresh))
        .orElse(false);
  }

  /** The client credentials grant. Returns false if the client has changed since it was checked. */
  boolean issueOwn(TenantId tenant, ClientRepository.Row client, OAuth2AccessToken access) {
    quotas.spendFor(OWN_TOKENS, client.uid());
    return admitted(
        () ->
            admission.admitToken(
                parse(access),
                client.clientId(),
                client.uid(),
                client.read().roles(),
                expiry(access),
                () -> {
                  if (!clients.find(tenant, client.clientId()).equals(Optional.of(client))) {
                    throw Refusal.of(ErrorCode.BAD_CREDENTIALS);
                  }
                  insert(
                      tenant,
                      TokenRepository.Kind.ACCESS,
                      client.clientId(),
                      Secrets.random128(),
                      Grant.ofClient(access.getScopes()),
                      access);
                }));
  }

  /** Revokes an access token alone, or the whole grant of a code or a refresh token. */
  void revoke(TenantId tenant, TokenRepository.Row row) {
    if (row.kind() == TokenRepository.Kind.ACCESS) {
      transactions.run(
          tenant,
          () ->
              revocation.endEach(
                  tenant, TokenRepository.handles(tenant, List.of(row.tokenHash()))));
    } else {
      endGrant(tenant, row, user -> {});
    }
  }

  private void replayed(Visit visit, TenantId tenant, TokenRepository.Row row) {
    endGrant(
        tenant,
        row,
        user ->
            audit.record(
                visit,
                null,
                tenant,
                AuditType.TOKEN_REPLAYED,
                user.username(),
                Map.of(
                    "client", row.clientId(), "kind", row.kind().name().toLowerCase(Locale.ROOT))));
  }

  private void endGrant(TenantId tenant, TokenRepository.Row row, Consumer<User> ifAnyWasLeft) {
    String userId = requireNonNull(StoredJson.read(row.terms(), Grant.class).userId());
    transactions.run(
        tenant,
        () -> {
          Optional<User> user = tenants.share(tenant).flatMap(held -> users.lock(tenant, userId));
          revocation.endEach(
              tenant,
              TokenRepository.handles(
                  tenant, tokens.accessOfGrant(tenant, row.grantId(), clock.millis())));
          if (tokens.removeGrant(tenant, row.grantId()) > 0) {
            user.ifPresent(ifAnyWasLeft);
          }
        });
  }

  private Optional<Found> live(TenantId tenant, TokenRepository.Row row) {
    Grant grant = StoredJson.read(row.terms(), Grant.class);
    SessionId id =
        row.kind() == TokenRepository.Kind.ACCESS
            ? AccessToken.sessionOf(tenant, row.tokenHash())
            : new SessionId(tenant, requireNonNull(grant.session()));
    PublishedTenant policy = publisher.tenant(tenant).orElse(null);
    return sessions
        .live(id)
        .map(grant::view)
        .filter(session -> session.isLive(policy, clock.millis()))
        .map(session -> new Found(row, grant, session));
  }

  /** A replaced session ends in Redis before its tokens move, so this waits for that commit. */
  private Optional<Found> moved(TenantId tenant, TokenRepository.Row row) {
    String userId = requireNonNull(StoredJson.read(row.terms(), Grant.class).userId());
    return transactions
        .get(
            tenant,
            () ->
                users
                    .lock(tenant, userId)
                    .flatMap(user -> tokens.find(tenant, row.tokenHash(), clock.millis())))
        .filter(now -> !now.spent() && !now.terms().equals(row.terms()))
        .flatMap(now -> live(tenant, now));
  }

  private void insert(
      TenantId tenant,
      TokenRepository.Kind kind,
      String client,
      String grantId,
      Grant grant,
      OAuth2Token token) {
    tokens.insert(
        tenant,
        Secrets.digest(token.getTokenValue()),
        kind.name(),
        client,
        grantId,
        StoredJson.write(grant),
        clock.millis(),
        expiry(token).toEpochMilli());
  }

  private static boolean admitted(Runnable admit) {
    try {
      admit.run();
      return true;
    } catch (Refusal refusal) {
      if (refusal.status() >= 500) {
        throw refusal;
      }
      return false;
    }
  }

  private static AccessToken parse(OAuth2Token token) {
    return AccessToken.parse(token.getTokenValue()).orElseThrow();
  }

  private static Instant expiry(OAuth2Token token) {
    return requireNonNull(token.getExpiresAt());
  }
}
