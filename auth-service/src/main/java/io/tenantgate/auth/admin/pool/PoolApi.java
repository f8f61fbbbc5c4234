package io.tenantgate.auth.admin.pool;

import io.tenantgate.auth.foundation.authorization.Caller;
import io.tenantgate.auth.foundation.web.Page;
import io.tenantgate.auth.foundation.web.PageRequest;
import io.tenantgate.auth.foundation.web.Precondition;
import io.tenantgate.auth.foundation.web.Submission;
import io.tenantgate.common.tenant.Pool;
import jakarta.servlet.http.HttpServletRequest;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** {@code /auth/api/admin/pools}. */
@RestController
@RequestMapping("/auth/api/admin/pools")
final class PoolApi {
  private final PoolAdmin pools;

  private final PoolHealth health;

  PoolApi(PoolAdmin pools, PoolHealth health) {
    this.health = health;
    this.pools = pools;
  }

  @GetMapping
  Page<PoolAdmin.View> list(PageRequest page) {
    return pools.list(page);
  }

  @GetMapping("/{name}")
  ResponseEntity<PoolAdmin.View> get(@PathVariable String name) {
    return pools.get(name).response();
  }

  @GetMapping("/{name}/health")
  Page<PoolHealth.ServerHealth> health(@PathVariable String name) {
    return Page.whole(health.of(name));
  }

  @GetMapping("/{name}/tenants")
  Page<String> tenants(@PathVariable String name, PageRequest page) {
    return pools.tenants(name, page);
  }

  @PutMapping("/{name}")
  ResponseEntity<PoolAdmin.View> put(
      @AuthenticationPrincipal Caller caller,
      @PathVariable String name,
      Submission<Pool> body,
      HttpServletRequest request) {
    return pools.put(caller, name, body, Precondition.of(request)).response();
  }

  @DeleteMapping("/{name}")
  @ResponseStatus(HttpStatus.NO_CONTENT)
  void delete(
      @AuthenticationPrincipal Caller caller,
      @PathVariable String name,
      HttpServletRequest request) {
    pools.delete(caller, name, Precondition.of(request));
  }
}
