package io.tenantgate.auth.user;

import io.tenantgate.auth.store.Batches;
import io.tenantgate.auth.web.Page;
import io.tenantgate.auth.web.PageRequest;
import io.tenantgate.common.format.StoredJson;
import io.tenantgate.common.name.PrincipalName;
import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.problem.ErrorCode;
import io.tenantgate.common.problem.Refusal;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.stereotype.Component;

/** Users in MySQL. A user's row lock puts that user's sign-ins and revocations in one order. */
@Component
public class Users {
  private final UserRows rows;

  Users(UserRows rows) {
    this.rows = rows;
  }

  public Optional<User> find(TenantId tenant, String id) {
    return rows.find(tenant, id).map(UserRows.Row::read);
  }

  public Optional<User> lock(TenantId tenant, String id) {
    return rows.lock(tenant, id).map(UserRows.Row::read);
  }

  public Optional<User> named(PrincipalName principal) {
    return rows.named(principal.tenant(), principal.username()).map(UserRows.Row::read);
  }

  public Page<User> search(TenantId tenant, String text, PageRequest page) {
    String like = PageRequest.containing(text);
    List<User> found =
        rows.search(tenant, like, page.after(), page.fetch()).stream()
            .map(UserRows.Row::read)
            .toList();
    return page.page(found, rows.count(tenant, like), user -> user.username().value());
  }

  /** All of a tenant's users in order of name, read as they are needed. */
  public Stream<User> all(TenantId tenant) {
    return Batches.stream(
            after -> rows.search(tenant, "%", after, Batches.SIZE), UserRows.Row::username)
        .map(UserRows.Row::read);
  }

  /** A few users may share an address. */
  public List<User> withEmail(TenantId tenant, String email) {
    return rows.withEmail(tenant, email).stream().map(UserRows.Row::read).toList();
  }

  public List<User> withRole(TenantId tenant, String role) {
    return rows.withRolesLike(tenant, "%" + role + "%").stream()
        .map(UserRows.Row::read)
        .filter(user -> user.roles().contains(role))
        .toList();
  }

  public void insert(User user) {
    refusingDuplicates(
        () ->
            rows.insert(
                user.tenant(),
                user.id(),
                user.username(),
                user.email(),
                user.passwordHash(),
                StoredJson.write(user.roles()),
                user.status().name(),
                millis(user.expiresAt()),
                user.passwordExpired(),
                user.createdAt().toEpochMilli()));
  }

  public void update(User user) {
    refusingDuplicates(
        () ->
            rows.update(
                user.tenant(),
                user.id(),
                user.username(),
                user.email(),
                user.passwordHash(),
                StoredJson.write(user.roles()),
                user.status().name(),
                millis(user.expiresAt()),
                user.passwordExpired()));
  }

  public void delete(User user) {
    rows.remove(user.tenant(), user.id());
  }

  private static void refusingDuplicates(Runnable write) {
    try {
      write.run();
    } catch (DuplicateKeyException e) {
      throw Refusal.of(ErrorCode.CONFLICT, "This tenant already has a user of that name.");
    }
  }

  static @Nullable Long millis(@Nullable Instant time) {
    return time == null ? null : time.toEpochMilli();
  }
}
