package io.tenantgate.auth.admin.user;

import io.tenantgate.auth.directory.user.UserInput;
import io.tenantgate.auth.directory.user.UserView;
import io.tenantgate.auth.foundation.authorization.Caller;
import io.tenantgate.auth.foundation.web.Page;
import io.tenantgate.auth.foundation.web.PageRequest;
import io.tenantgate.auth.foundation.web.Submission;
import io.tenantgate.common.name.TenantId;
import java.net.URI;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PatchMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** {@code /auth/api/admin/tenants/{tenant}/users}. */
@RestController
@RequestMapping("/auth/api/admin/tenants/{tenant}/users")
final class UserApi {
  private final UserAdmin users;

  UserApi(UserAdmin users) {
    this.users = users;
  }

  @GetMapping
  Page<UserView> list(
      @PathVariable TenantId tenant, @RequestParam(defaultValue = "") String q, PageRequest page) {
    return users.list(tenant, q, page);
  }

  @PostMapping
  ResponseEntity<UserView> create(
      @AuthenticationPrincipal Caller caller,
      @PathVariable TenantId tenant,
      Submission<UserInput> body) {
    UserView user = users.create(caller, tenant, body);
    return ResponseEntity.created(
            URI.create("/auth/api/admin/tenants/" + tenant + "/users/" + user.id()))
        .body(user);
  }

  @GetMapping("/{id}")
  UserView get(@PathVariable TenantId tenant, @PathVariable String id) {
    return users.get(tenant, id);
  }

  @PatchMapping("/{id}")
  UserView patch(
      @AuthenticationPrincipal Caller caller,
      @PathVariable TenantId tenant,
      @PathVariable String id,
      Submission<UserInput> body) {
    return users.patch(caller, tenant, id, body);
  }

  @DeleteMapping("/{id}")
  @ResponseStatus(HttpStatus.NO_CONTENT)
  void delete(
      @AuthenticationPrincipal Caller caller,
      @PathVariable TenantId tenant,
      @PathVariable String id) {
    users.delete(caller, tenant, id);
  }
}
