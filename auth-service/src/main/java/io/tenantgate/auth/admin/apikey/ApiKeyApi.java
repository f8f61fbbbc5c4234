package io.tenantgate.auth.admin.apikey;

import io.tenantgate.auth.foundation.authorization.Caller;
import io.tenantgate.auth.foundation.web.Page;
import io.tenantgate.auth.foundation.web.PageRequest;
import io.tenantgate.auth.foundation.web.Submission;
import io.tenantgate.common.name.TenantId;
import org.springframework.http.HttpStatus;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** {@code /auth/api/admin/tenants/{tenant}/api-keys}. */
@RestController
@RequestMapping("/auth/api/admin/tenants/{tenant}/api-keys")
final class ApiKeyApi {
  private final ApiKeyAdmin keys;

  ApiKeyApi(ApiKeyAdmin keys) {
    this.keys = keys;
  }

  @GetMapping
  Page<ApiKeyAdmin.View> list(@PathVariable TenantId tenant, PageRequest page) {
    return keys.list(tenant, page);
  }

  @PostMapping
  @ResponseStatus(HttpStatus.CREATED)
  ApiKeyAdmin.View create(
      @AuthenticationPrincipal Caller caller,
      @PathVariable TenantId tenant,
      Submission<ApiKeyAdmin.Input> body) {
    return keys.create(caller, tenant, body);
  }

  @DeleteMapping("/{id}")
  @ResponseStatus(HttpStatus.NO_CONTENT)
  void delete(
      @AuthenticationPrincipal Caller caller,
      @PathVariable TenantId tenant,
      @PathVariable String id) {
    keys.delete(caller, tenant, id);
  }
}
