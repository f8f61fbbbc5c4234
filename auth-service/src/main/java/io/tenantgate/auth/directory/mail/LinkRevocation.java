package io.tenantgate.auth.directory.mail;

import io.tenantgate.auth.directory.user.CredentialsChanged;
import io.tenantgate.auth.directory.user.User;
import io.tenantgate.auth.directory.user.Users;
import io.tenantgate.auth.directory.user.UsersByAddress;
import io.tenantgate.auth.foundation.secret.OneTimeTokenRepository;
import io.tenantgate.common.format.StoredJson;
import io.tenantgate.common.name.PrincipalName;
import io.tenantgate.common.name.Spellings;
import io.tenantgate.common.name.Username;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Component;

/**
 * When a user's password or address changes, deletes their links, their pending sign-ins and any
 * queued mail that would create a link. Changing the value back then restores none of them, in any
 * release that reads these tables.
 */
@Component
class LinkRevocation {
  private final OneTimeTokenRepository links;
  private final OutboxRepository outbox;
  private final Users users;

  LinkRevocation(OneTimeTokenRepository links, OutboxRepository outbox, Users users) {
    this.links = links;
    this.outbox = outbox;
    this.users = users;
  }

  @EventListener
  void revoke(CredentialsChanged change) {
    Set<String> ids = change.before().stream().map(User::id).collect(Collectors.toSet());
    Set<String> names =
        change.before().stream()
            .map(user -> Spellings.fold(user.username().value()))
            .collect(Collectors.toSet());
    Set<String> addresses =
        change.before().stream()
            .map(User::email)
            .filter(Objects::nonNull)
            .map(UsersByAddress::key)
            .collect(Collectors.toSet());
    for (OutboxRepository.Row row : outbox.ofTenant(change.tenant())) {
      StoredJson.tryRead(row.letter(), QueuedMail.class)
          .filter(
              queued ->
                  queued.link() != null
                      ? ids.contains(queued.link().userId())
                      : isResetFor(queued, ids, names, addresses))
          .ifPresent(queued -> outbox.remove(row));
    }
    links.removeStamped(change.tenant(), ids);
  }

  /** A queued reset has only the typed text: a username if a user has it, else an address. */
  private boolean isResetFor(
      QueuedMail queued, Set<String> ids, Set<String> names, Set<String> addresses) {
    String typed = queued.username();
    return queued.kind() == QueuedMail.Kind.RESET
        && (names.contains(Spellings.fold(typed)) || addresses.contains(UsersByAddress.key(typed)))
        && users
            .typedAs(new PrincipalName(queued.tenant(), new Username(typed)))
            .map(user -> ids.contains(user.id()))
            .orElse(true);
  }
}
