package io.tenantgate.auth.signin.impersonation;

import io.tenantgate.auth.foundation.authorization.Caller;
import io.tenantgate.auth.foundation.openapi.Schema;
import io.tenantgate.auth.foundation.web.Fields;
import io.tenantgate.auth.foundation.web.Visit;
import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.name.Username;
import io.tenantgate.common.problem.ErrorCode;
import io.tenantgate.common.problem.Refusal;
import jakarta.servlet.http.HttpServletResponse;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.node.ObjectNode;

/** {@code /auth/api/impersonation}. */
@RestController
@RequestMapping("/auth/api/impersonation")
final class ImpersonationApi {
  private record Wish(TenantId tenant, Username username, String reason, boolean readOnly) {}

  private final Impersonation impersonation;

  ImpersonationApi(Impersonation impersonation) {
    this.impersonation = impersonation;
  }

  @PostMapping
  Caller.Me start(ObjectNode body, HttpServletResponse response) {
    Caller caller = Caller.current().orElseThrow(() -> Refusal.of(ErrorCode.UNAUTHENTICATED));
    Wish wish =
        Fields.read(
            body,
            Schema.named("Impersonation"),
            fields ->
                new Wish(
                    fields.optional("tenant", TenantId::new).orElse(caller.tenant()),
                        fields.required("username", Username::new, caller.principal().username()),
                    fields.required("reason", fields.lineOf("reason"), ""),
                        fields.flag("readOnly")));
    return impersonation
        .start(caller, wish.tenant, wish.username, wish.reason, wish.readOnly)
        .answer(caller.visit(), response);
  }

  @DeleteMapping
  Caller.Me end(Visit visit, HttpServletResponse response) {
    return impersonation.end(visit).answer(visit, response);
  }
}
