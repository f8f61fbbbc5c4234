package io.tenantgate.auth.federation;

import io.tenantgate.auth.foundation.authorization.Caller;
import io.tenantgate.auth.foundation.authorization.DocumentApi;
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

/** {@code /auth/api/admin/tenants/{tenant}/identity-providers}. */
@RestController
@RequestMapping("/auth/api/admin/tenants/{tenant}/identity-providers")
final class ProviderApi extends DocumentApi<ProviderAdmin.Input, ProviderAdmin.View> {
  private final ProviderAdmin providers;

  ProviderApi(ProviderAdmin providers) {
    super(providers);
    this.providers = providers;
  }

  @PostMapping("/{id}/test")
  ProviderAdmin.Test test(@PathVariable TenantId tenant, @PathVariable String id) {
    return providers.test(tenant, id);
  }

  @GetMapping("/{id}/links")
  Page<ProviderAdmin.LinkView> links(
      @PathVariable TenantId tenant, @PathVariable String id, PageRequest page) {
    return providers.links(tenant, id, page);
  }

  @PostMapping("/{id}/links")
  @ResponseStatus(HttpStatus.CREATED)
  ProviderAdmin.LinkView link(
      @AuthenticationPrincipal Caller caller,
      @PathVariable TenantId tenant,
      @PathVariable String id,
      Submission<ProviderAdmin.LinkInput> body) {
    return providers.link(caller, tenant, id, body);
  }

  @DeleteMapping("/{id}/links/{userId}")
  @ResponseStatus(HttpStatus.NO_CONTENT)
  void unlink(
      @AuthenticationPrincipal Caller caller,
      @PathVariable TenantId tenant,
      @PathVariable String id,
      @PathVariable String userId) {
    providers.unlink(caller, tenant, id, userId);
  }
}
