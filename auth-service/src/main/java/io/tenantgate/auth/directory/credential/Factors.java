package io.tenantgate.auth.directory.credential;

import io.tenantgate.auth.directory.user.User;
import io.tenantgate.auth.foundation.store.RowLocks;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** A user's second factors as a whole. */
@Component
public class Factors {
  /** The factors in the API. {@code recoveryCodes} is how many are left. */
  public record View(boolean totp, List<Passkey> passkeys, int recoveryCodes) {
    public boolean any() {
      return totp || !passkeys.isEmpty();
    }
  }

  /** A passkey in the API. */
  public record Passkey(String id, String name, Instant createdAt, @Nullable Instant usedAt) {}

  private final CodeRepository codes;
  private final PasskeyRepository passkeys;

  Factors(CodeRepository codes, PasskeyRepository passkeys) {
    this.codes = codes;
    this.passkeys = passkeys;
  }

  public boolean any(User user) {
    return codes.hasFactor(user.tenant(), user.id());
  }

  public View of(User user) {
    return new View(
        codes.totp(user.tenant(), user.id()).isPresent(),
        passkeys.ofUser(user.tenant(), user.id()).stream()
            .map(
                row ->
                    new Passkey(
                        row.passkeyId(),
                        row.name(),
                        Instant.ofEpochMilli(row.createdAt()),
                        row.usedAt() == null ? null : Instant.ofEpochMilli(row.usedAt())))
            .toList(),
        codes.recoveryHashes(user.tenant(), user.id()).size());
  }

  public boolean removeTotp(User user) {
    RowLocks.requireAccount(user.tenant(), user.id());
    return codes.removeTotp(user.tenant(), user.id());
  }

  public boolean removePasskey(User user, String id) {
    RowLocks.requireAccount(user.tenant(), user.id());
    return passkeys.remove(user.tenant(), user.id(), id);
  }

  public void removeAll(User user) {
    RowLocks.requireAccount(user.tenant(), user.id());
    codes.removeTotp(user.tenant(), user.id());
    codes.removeRecovery(user.tenant(), user.id());
    passkeys.removeAll(user.tenant(), user.id());
  }
}
