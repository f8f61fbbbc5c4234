package io.tenantgate.auth.federation;

import io.tenantgate.auth.admin.UserChanges;
import io.tenantgate.auth.admin.UserInput;
import io.tenantgate.auth.application.Protocol;
import io.tenantgate.auth.audit.AuditLog;
import io.tenantgate.auth.audit.AuditType;
import io.tenantgate.auth.caller.Caller;
import io.tenantgate.auth.mail.Letter;
import io.tenantgate.auth.mail.Outbox;
import io.tenantgate.auth.outbound.CallFailed;
import io.tenantgate.auth.session.Revocation;
import io.tenantgate.auth.store.Transactions;
import io.tenantgate.auth.user.User;
import io.tenantgate.auth.user.Users;
import io.tenantgate.auth.web.Visit;
import io.tenantgate.common.format.Secrets;
import io.tenantgate.common.name.PrincipalName;
import io.tenantgate.common.name.Username;
import io.tenantgate.common.problem.ErrorCode;
import io.tenantgate.common.problem.Refusal;
import io.tenantgate.common.tenant.PublishedTenant;
import io.tenantgate.common.tenant.Tenant;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Finds the user behind a provider's subject. No name and no address ever links one. */
@Component
final class LinkedUsers {
  static final int MAX_SUBJECT_LENGTH = 255;

  private final LinkRows links;
  private final Users users;
  private final UserChanges changes;
  private final Revocation revocation;
  private final AuditLog audit;
  private final Outbox outbox;
  private final Transactions transactions;
  private final Clock clock;

  LinkedUsers(
      LinkRows links,
      Users users,
      UserChanges changes,
      Revocation revocation,
      AuditLog audit,
      Outbox outbox,
      Transactions transactions,
      Clock clock) {
    this.links = links;
    this.users = users;
    this.changes = changes;
    this.revocation = revocation;
    this.audit = audit;
    this.outbox = outbox;
    this.transactions = transactions;
    this.clock = clock;
  }

  /** Makes the user if the provider may, and gives them the roles that it maps. */
  User resolve(Visit visit, Connection connection, Upstream.Vouched vouched) {
    Provider provider = connection.provider();
    List<String> roles =
        provider.rolesFor(
            provider.roleClaim() == null ? List.of() : vouched.values(provider.roleClaim()));
    return transactions.get(
        () -> {
          PublishedTenant tenant = changes.lockTenant(connection.tenant());
          User before =
              links
                  .ofSubject(tenant.id(), connection.id(), Secrets.digest(vouched.subject()))
                  .flatMap(link -> users.lock(tenant.id(), link.userId()))
                  .orElse(null);
          if (before == null) {
            return create(visit, tenant, connection, vouched, roles);
          }
          if (provider.roleClaim() == null
              || Set.copyOf(roles).equals(Set.copyOf(before.roles()))) {
            return before;
          }
          User after =
              new User(
                  before.tenant(),
                  before.id(),
                  before.username(),
                  before.email(),
                  before.passwordHash(),
                  roles,
                  before.status(),
                  before.expiresAt(),
                  before.passwordExpired(),
                  before.createdAt());
          users.update(after);
          changes.keepAnAdmin(before, after);
          revocation.follow(tenant, Map.of(before, after));
          audit.record(
              visit,
              null,
              tenant.id(),
              AuditType.USER_UPDATED,
              before.username(),
              Map.of(
                  "userId",
                  before.id(),
                  "provider",
                  connection.id(),
                  "roles",
                  Map.of("from", before.roles(), "to", roles)));
          return after;
        });
  }

  /** For a user who exists, on their own word or an admin's. */
  void link(Caller by, User user, String provider, String subject) {
    transactions.run(
        () -> {
          if (!links.insert(user.tenant(), provider, Secrets.digest(subject), subject, user.id())) {
            throw Refusal.of(
                ErrorCode.CONFLICT,
                "That user, or that account at the provider, is linked already.");
          }
          audit.record(
              by,
              user.tenant(),
              AuditType.PROVIDER_LINKED,
              user.username(),
              Map.of("provider", provider, "subject", subject));
          outbox.notice(by.visit(), user, Letter.Kind.PROVIDER_LINKED);
        });
  }

  private User create(
      Visit visit,
      PublishedTenant tenant,
      Connection connection,
      Upstream.Vouched vouched,
      List<String> roles) {
    Provider provider = connection.provider();
    if (!provider.createUsers() || tenant.document().status() == Tenant.Status.SUSPENDED) {
      throw Refusal.of(ErrorCode.NOT_LINKED);
    }
    String email = email(provider, vouched);
    Stream<String> names =
        provider.usernameClaim() != null
            ? vouched.values(provider.usernameClaim()).stream()
            : provider.protocol() == Protocol.CAS
                ? Stream.of(vouched.subject())
                : Stream.of(
                        vouched.values("preferred_username").stream(),
                        Stream.ofNullable(email),
                        Stream.of(vouched.subject()))
                    .flatMap(Function.identity());
    Username name =
        names
            .flatMap(text -> Username.parse(text).stream())
            .findFirst()
            .orElseThrow(() -> new CallFailed("The provider sent no usable username"));
    if (users.named(new PrincipalName(tenant.id(), name)).isPresent()) {
      throw Refusal.of(ErrorCode.NOT_LINKED);
    }
    User user =
        new User(
            tenant.id(),
            UUID.randomUUID().toString(),
            name,
            email,
            null,
            roles,
            User.Status.ACTIVE,
            null,
            false,
            Instant.ofEpochMilli(clock.millis()));
    users.insert(user);
    if (!links.insert(
        tenant.id(),
        connection.id(),
        Secrets.digest(vouched.subject()),
        vouched.subject(),
        user.id())) {
      throw Refusal.of(ErrorCode.NOT_LINKED);
    }
    audit.record(
        visit,
        null,
        tenant.id(),
        AuditType.USER_CREATED,
        name,
        Map.of(
            "userId",
            user.id(),
            "roles",
            roles,
            "provider",
            connection.id(),
            "subject",
            vouched.subject()));
    return user;
  }

  /** Not one that the provider itself calls unverified. */
  private static @Nullable String email(Provider provider, Upstream.Vouched vouched) {
    List<String> addresses =
        provider.protocol() == Protocol.CAS && vouched.values("email").isEmpty()
            ? vouched.values("mail")
            : vouched.values("email");
    try {
      return addresses.isEmpty() || vouched.values("email_verified").contains("false")
          ? null
          : UserInput.email(addresses.get(0));
    } catch (IllegalArgumentException unusable) {
      return null;
    }
  }
}
