package io.tenantgate.auth.directory.mail;

import static java.util.Objects.requireNonNull;

import io.tenantgate.auth.directory.tenant.Tenants;
import io.tenantgate.auth.directory.user.User;
import io.tenantgate.auth.directory.user.Users;
import io.tenantgate.auth.directory.user.UsersByAddress;
import io.tenantgate.auth.foundation.address.EmailAddress;
import io.tenantgate.auth.foundation.audit.AuditLog;
import io.tenantgate.auth.foundation.audit.AuditType;
import io.tenantgate.auth.foundation.secret.OneTimes;
import io.tenantgate.auth.foundation.secret.Token;
import io.tenantgate.auth.foundation.settings.AuthSettings;
import io.tenantgate.common.name.PrincipalName;
import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.name.Username;
import io.tenantgate.common.tenant.Tenant;
import java.time.Clock;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.springframework.context.MessageSource;
import org.springframework.stereotype.Component;

/** Turns a letter into mail: finds its recipients, makes its link, and words it. */
@Component
class Letters {
  private final Tenants tenants;
  private final Users users;
  private final OneTimes links;
  private final AuditLog audit;
  private final UsersByAddress addresses;
  private final MessageSource messages;
  private final AuthSettings settings;
  private final Clock clock;

  Letters(
      Tenants tenants,
      Users users,
      OneTimes links,
      AuditLog audit,
      UsersByAddress addresses,
      MessageSource messages,
      AuthSettings settings,
      Clock clock) {
    this.tenants = tenants;
    this.users = users;
    this.links = links;
    this.audit = audit;
    this.addresses = addresses;
    this.messages = messages;
    this.settings = settings;
    this.clock = clock;
  }

  /** Nothing for a request that names no account which can be used. */
  List<Mail> write(Letter letter, boolean firstAttempt) {
    return switch (letter.kind()) {
      case RESET -> resets(letter, firstAttempt);
      case TENANTS -> tenantsOf(letter);
      case INVITATION -> withLink(letter, "reset", Link.INVITATION);
      case VERIFICATION -> withLink(letter, "verify-email", Link.VERIFICATION);
      case WELCOME ->
          List.of(
              mail(
                  letter,
                  settings.originFor(letter.tenant()) + "/auth/login?tenant=" + letter.tenant()));
      default -> List.of(mail(letter, settings.originFor(letter.tenant()) + "/auth/account"));
    };
  }

  /** Nothing if the link would be void already. */
  private List<Mail> withLink(Letter letter, String page, OneTimes.Purpose<Link> purpose) {
    Link link = requireNonNull(letter.link());
    return users
        .find(letter.tenant(), link.userId())
        .filter(user -> user.stamp().equals(link.stamp()))
        .map(user -> List.of(mail(letter, link(letter.tenant(), page, purpose, link))))
        .orElse(List.of());
  }

  /** Someone without a password gets none this way: that is for their admin to decide. */
  private List<Mail> resets(Letter letter, boolean firstAttempt) {
    TenantId tenant = letter.tenant();
    List<User> named =
        users
            .typedAs(new PrincipalName(tenant, new Username(letter.username())))
            .map(List::of)
            .orElseGet(() -> addresses.inTenant(tenant, letter.username()));
    List<Mail> mails = new ArrayList<>();
    for (User user : named) {
      if (user.email() != null
          && user.passwordHash() != null
          && canSignIn(user)
          && tenants.get(tenant).document().signIn().passwords()) {
        if (firstAttempt) {
          audit.record(
              letter.cause(),
              null,
              tenant,
              AuditType.PASSWORD_RESET_REQUESTED,
              user.username(),
              Map.of());
        }
        mails.add(
            mail(
                letter,
                user.email(),
                user.username().value(),
                link(tenant, "reset", Link.RESET, Link.to(user))));
      }
    }
    return mails;
  }

  /** Addresses that only look alike get a mail each, so that each learns only of its own. */
  private List<Mail> tenantsOf(Letter letter) {
    return addresses.inAnyTenant(letter.to()).stream()
        .filter(this::canSignIn)
        .collect(Collectors.groupingBy(Letters::mailboxOf, LinkedHashMap::new, Collectors.toList()))
        .values()
        .stream()
        .map(accounts -> listing(letter, accounts))
        .toList();
  }

  private static String mailboxOf(User user) {
    String address = requireNonNull(user.email());
    return EmailAddress.parse(address).map(EmailAddress::mailboxKey).orElse(address);
  }

  private Mail listing(Letter letter, List<User> accounts) {
    String list =
        accounts.stream()
            .map(
                user ->
                    text(
                        letter,
                        "mail.tenants.line",
                        user.tenant(),
                        user.username(),
                        settings.originFor(user.tenant()) + "/auth/login?tenant=" + user.tenant()))
            .collect(Collectors.joining("\n\n"));
    return mail(letter, requireNonNull(accounts.get(0).email()), "", list);
  }

  private boolean canSignIn(User user) {
    return user.bar(clock.instant()).isEmpty()
        && tenants
            .find(user.tenant())
            .filter(tenant -> tenant.document().status() != Tenant.Status.SUSPENDED)
            .isPresent();
  }

  private String link(TenantId tenant, String page, OneTimes.Purpose<Link> purpose, Link link) {
    Token token = Token.fresh(tenant);
    links.put(purpose, token, link);
    return settings.originFor(tenant) + "/auth/" + page + "?token=" + token.value();
  }

  private Mail mail(Letter letter, String content) {
    return mail(letter, letter.to(), letter.username(), content);
  }

  private Mail mail(Letter letter, String to, String username, String content) {
    String key = "mail." + letter.kind().name().toLowerCase(Locale.ROOT);
    Object[] facts = {
      username, letter.tenant(), content, settings.publicOrigin().host(), letter.cause().ip()
    };
    return new Mail(to, text(letter, key + ".subject", facts), text(letter, key, facts) + "\n");
  }

  private String text(Letter letter, String key, Object... facts) {
    return messages.getMessage(key, facts, letter.language().locale());
  }
}
