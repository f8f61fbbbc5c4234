package io.tenantgate.auth.sso.client;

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

/** {@code /auth/api/admin/tenants/{tenant}/clients}. */
@RestController
@RequestMapping("/auth/api/admin/tenants/{tenant}/clients")
final class ClientApi {
  private final ClientAdmin clients;

  ClientApi(ClientAdmin clients) {
    this.clients = clients;
  }

  @GetMapping
  Page<ClientAdmin.View> list(@PathVariable TenantId tenant, PageRequest page) {
    return clients.list(tenant, page);
  }

  @GetMapping("/{id}")
  ClientAdmin.View get(@PathVariable TenantId tenant, @PathVariable String id) {
    return clients.get(tenant, id);
  }

  @PutMapping("/{id}")
  ResponseEntity<ClientAdmin.View> put(
      @AuthenticationPrincipal Caller caller,
      @PathVariable TenantId tenant,
      @PathVariable String id,
      ObjectNode body) {
    ClientAdmin.Put put = clients.put(caller, tenant, id, body);
    return ResponseEntity.status(put.created() ? 201 : 200).body(put.view());
  }

  @PostMapping("/{id}/secret")
  ClientAdmin.View renewSecret(
      @AuthenticationPrincipal Caller caller,
      @PathVariable TenantId tenant,
      @PathVariable String id) {
    return clients.renewSecret(caller, tenant, id);
  }

  @DeleteMapping("/{id}")
  @ResponseStatus(HttpStatus.NO_CONTENT)
  void delete(
      @AuthenticationPrincipal Caller caller,
      @PathVariable TenantId tenant,
      @PathVariable String id) {
    clients.delete(caller, tenant, id);
  }
}
