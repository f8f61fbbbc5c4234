package io.tenantgate.auth.admin.session;

import io.tenantgate.auth.foundation.authorization.Caller;
import io.tenantgate.auth.foundation.web.Fields;
import io.tenantgate.auth.foundation.web.Page;
import io.tenantgate.auth.foundation.web.PageRequest;
import io.tenantgate.auth.foundation.web.QueryFields;
import io.tenantgate.auth.session.SessionView;
import io.tenantgate.common.format.StoredJson;
import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.name.Username;
import java.util.Map;
import java.util.Optional;
import org.springframework.http.HttpStatus;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.JsonNode;

/** {@code /auth/api/admin/tenants/{tenant}/sessions}. */
@RestController
@RequestMapping("/auth/api/admin/tenants/{tenant}/sessions")
final class SessionApi {
  private final SessionAdmin sessions;

  SessionApi(SessionAdmin sessions) {
    this.sessions = sessions;
  }

  @GetMapping
  Page<SessionView> list(
      @PathVariable TenantId tenant, @RequestParam Map<String, String> query, PageRequest page) {
    return sessions.list(tenant, username(QueryFields.of(query)).orElse(null), page);
  }

  /** A misspelt or empty filter is refused: ignoring it would sign the whole tenant out. */
  @DeleteMapping
  @ResponseStatus(HttpStatus.NO_CONTENT)
  void endAll(
      @AuthenticationPrincipal Caller caller,
      @PathVariable TenantId tenant,
      @RequestParam Map<String, String> query) {
    username(StoredJson.tree(query))
        .ifPresentOrElse(
            username -> sessions.endAllOf(caller, tenant, username),
            () -> sessions.endAll(caller, tenant));
  }

  @DeleteMapping("/{id}")
  @ResponseStatus(HttpStatus.NO_CONTENT)
  void end(
      @AuthenticationPrincipal Caller caller,
      @PathVariable TenantId tenant,
      @PathVariable String id) {
    sessions.end(caller, tenant, id);
  }

  private static Optional<Username> username(JsonNode query) {
    return Fields.read(query, fields -> fields.optional("username", Username::new));
  }
}
