package io.tenantgate.auth.password;

import io.tenantgate.auth.audit.AuditLog;
import io.tenantgate.auth.audit.AuditType;
import io.tenantgate.auth.session.Revocation;
import io.tenantgate.auth.store.Transactions;
import io.tenantgate.auth.tenant.StoredTenant;
import io.tenantgate.auth.tenant.Tenants;
import io.tenantgate.auth.user.Passwords;
import io.tenantgate.auth.user.User;
import io.tenantgate.auth.user.Users;
import io.tenantgate.auth.web.Visit;
import io.tenantgate.common.problem.ErrorCode;
import io.tenantgate.common.problem.Refusal;
import io.tenantgate.common.session.SessionId;
import java.text.Normalizer;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** A user's own change of password, and the silent upgrade of an imported hash. */
@Component
public class PasswordChange {
  private final Tenants tenants;
  private final Users users;
  private final Passwords passwords;
  private final PasswordCheck check;
  private final Revocation revocation;
  private final AuditLog audit;
  private final Transactions transactions;

  PasswordChange(
      Tenants tenants,
      Users users,
      Passwords passwords,
      PasswordCheck check,
      Revocation revocation,
      AuditLog audit,
      Transactions transactions) {
    this.tenants = tenants;
    this.users = users;
    this.passwords = passwords;
    this.check = check;
    this.revocation = revocation;
    this.audit = audit;
    this.transactions = transactions;
  }

  /**
   * Ends every session and device of the user but {@code keep}.
   *
   * @param checked the user whose {@code current} password has just been verified
   * @param field what to call the new password in an error
   */
  public User change(
      Visit visit,
      User checked,
      String current,
      String field,
      String chosen,
      @Nullable SessionId keep) {
    String hash = passwords.hash(acceptable(checked, current, field, chosen));
    return transactions.get(
        () -> {
          StoredTenant tenant =
              tenants
                  .share(checked.tenant())
                  .orElseThrow(() -> Refusal.of(ErrorCode.BAD_CREDENTIALS));
          User user = lock(checked, current).withPassword(hash, false);
          users.update(user);
          revocation.endAll(tenant.published(), user.username(), user.id(), keep);
          audit.record(
              visit,
              user.principal().toString(),
              user.tenant(),
              AuditType.PASSWORD_CHANGED,
              user.username(),
              Map.of());
          return user;
        });
  }

  /** Replaces a hash of another kind or cost, now that the password is at hand. */
  public User upgrade(User checked, String password) {
    if (checked.passwordHash() == null || Passwords.isCurrent(checked.passwordHash())) {
      return checked;
    }
    String hash = passwords.hash(password);
    return transactions.get(
        () -> {
          User user = lock(checked, password);
          if (!Objects.equals(user.passwordHash(), checked.passwordHash())) {
            return user;
          }
          User upgraded = user.withPassword(hash, user.passwordExpired());
          users.update(upgraded);
          return upgraded;
        });
  }

  private String acceptable(User user, String current, String field, String chosen) {
    try {
      String password =
          Passwords.acceptable(tenants.get(user.tenant()).document().signIn()).apply(chosen);
      if (password.equals(Normalizer.normalize(current, Normalizer.Form.NFC))) {
        throw new IllegalArgumentException("must differ from the current password");
      }
      return password;
    } catch (IllegalArgumentException e) {
      throw Refusal.invalid(field, String.valueOf(e.getMessage()));
    }
  }

  private User lock(User checked, String password) {
    User user =
        users
            .lock(checked.tenant(), checked.id())
            .orElseThrow(() -> Refusal.of(ErrorCode.BAD_CREDENTIALS));
    check.stillHas(checked, password).accept(user);
    return user;
  }
}
