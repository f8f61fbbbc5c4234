package io.tenantgate.auth.directory.credential;

import io.tenantgate.auth.directory.user.User;
import io.tenantgate.auth.foundation.secret.SecretEncryptor;
import io.tenantgate.auth.foundation.store.RowLocks;
import io.tenantgate.common.format.Secrets;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.springframework.stereotype.Component;

/** Codes that a user types: those of their authenticator app, and their recovery codes. */
@Component
public class Codes {
  private static final int RECOVERY_CODES = 10;

  /** 120 bits, which is enough for a plain hash to protect them. */
  private static final int RECOVERY_BYTES = 15;

  /** A code that was valid when checked. {@code spend} returns true for one caller only. */
  public record Match(boolean recovery, BooleanSupplier spend) {}

  private final CodeRepository rows;
  private final SecretEncryptor encryptor;
  private final Clock clock;

  Codes(CodeRepository rows, SecretEncryptor encryptor, Clock clock) {
    this.rows = rows;
    this.encryptor = encryptor;
    this.clock = clock;
  }

  public Optional<Match> match(User user, String typed) {
    String code = Totp.tidy(typed);
    if (!code.matches("[0-9]{6}")) {
      String hash = recoveryHash(user, code);
      return rows.recoveryHashes(user.tenant(), user.id()).contains(hash)
          ? Optional.of(new Match(true, () -> rows.spendRecovery(user.tenant(), user.id(), hash)))
          : Optional.empty();
    }
    return rows.totp(user.tenant(), user.id()).stream()
        .flatMapToLong(
            row ->
                Totp.stepOf(
                    encryptor.open(user.tenant(), user.id(), row.sealed()),
                    code,
                    row.lastStep(),
                    clock.instant())
                    .stream())
        .mapToObj(step -> new Match(false, () -> rows.advance(user.tenant(), user.id(), step)))
        .findFirst();
  }

  /** Replaces the TOTP secret. The code of {@code usedStep} confirmed it, and is used up. */
  public void saveTotp(User user, String secret, long usedStep) {
    RowLocks.requireAccount(user.tenant(), user.id());
    rows.saveTotp(
        user.tenant(),
        user.id(),
        encryptor.seal(user.tenant(), user.id(), secret),
        usedStep,
        clock.millis());
  }

  /** Replaces the user's recovery codes. The return value is their only plain-text copy. */
  public List<String> renewRecovery(User user) {
    RowLocks.requireAccount(user.tenant(), user.id());
    rows.removeRecovery(user.tenant(), user.id());
    List<String> codes = new ArrayList<>();
    while (codes.size() < RECOVERY_CODES) {
      String code = Totp.randomBase32(RECOVERY_BYTES);
      rows.addRecovery(user.tenant(), user.id(), recoveryHash(user, code));
      codes.add(code.toLowerCase(Locale.ROOT).replaceAll("(.{4})(?=.)", "$1-"));
    }
    return codes;
  }

  private static String recoveryHash(User user, String code) {
    return Secrets.digest(user.id() + " " + code);
  }
}
