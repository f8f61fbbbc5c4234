package io.tenantgate.auth.admin;

import io.tenantgate.auth.audit.AuditEvent;
import io.tenantgate.auth.audit.AuditLog;
import io.tenantgate.auth.audit.AuditType;
import io.tenantgate.auth.caller.ReadsTenant;
import io.tenantgate.auth.tenant.Tenants;
import io.tenantgate.auth.web.Fields;
import io.tenantgate.auth.web.Page;
import io.tenantgate.auth.web.PageRequest;
import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.name.Username;
import org.springframework.stereotype.Component;
import tools.jackson.databind.node.ObjectNode;

/** Reads a tenant's audit log. */
@Component
public class AuditAdmin {
  private final Tenants tenants;
  private final AuditLog audit;

  AuditAdmin(Tenants tenants, AuditLog audit) {
    this.tenants = tenants;
    this.audit = audit;
  }

  @ReadsTenant
  public Page<AuditEvent> list(TenantId tenant, ObjectNode query, PageRequest page) {
    AuditLog.Filter filter =
        Fields.read(
            query,
            fields ->
                new AuditLog.Filter(
                    fields.optional("type", Fields.oneOf(AuditType.class)).orElse(null),
                        fields.optional("username", Username::new).orElse(null),
                    fields.optional("from", Fields::time).orElse(null),
                        fields.optional("to", Fields::time).orElse(null)));
    return audit.list(tenants.get(tenant).id(), filter, page);
  }
}
