package io.tenantgate.auth.federation;

import io.tenantgate.auth.foundation.authorization.Caller;
import io.tenantgate.auth.foundation.web.Page;
import io.tenantgate.auth.foundation.web.PageRequest;
import io.tenantgate.common.name.TenantId;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.node.ObjectNode;

/** {@code /auth/api/admin/tenants/{tenant}/identity-providers}. */
@RestController
@RequestMapping("/auth/api/admin/tenants/{tenant}/identity-providers")
final class ProviderApi {
  private final ProviderAdmin providers;

  ProviderApi(ProviderAdmin providers) {
    this.providers = providers;
  }

  @GetMapping
  Page<ProviderAdmin.View> list(@PathVariable TenantId tenant, PageRequest page) {
    return providers.list(tenant, page);
  }

  @GetMapping("/{id}")
  ProviderAdmin.View get(@PathVariable TenantId tenant, @PathVariable String id) {
    return providers.get(tenant, id);
  }

  @PutMapping("/{id}")
  ResponseEntity<ProviderAdmin.View> put(
      @AuthenticationPrincipal Caller caller,
      @PathVariable TenantId tenant,
      @PathVariable String id,
      ObjectNode body) {
    ProviderAdmin.Put put = providers.put(caller, tenant, id, body);
    return ResponseEntity.status(put.created() ? 201 : 200).body(put.view());
  }

  @DeleteMapping("/{id}")
  @ResponseStatus(HttpStatus.NO_CONTENT)
  void delete(
      @AuthenticationPrincipal Caller caller,
      @PathVariable TenantId tenant,
      @PathVariable String id) {
    providers.delete(caller, tenant, id);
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
      ObjectNode body) {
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
