package io.tenantgate.auth.signin.mfa;

import io.tenantgate.auth.directory.mail.Outbox;
import io.tenantgate.auth.directory.mail.QueuedMail;
import io.tenantgate.auth.directory.user.User;
import io.tenantgate.auth.foundation.audit.AuditLog;
import io.tenantgate.auth.foundation.audit.AuditType;
import io.tenantgate.auth.foundation.web.Visit;
import java.util.Map;
import org.springframework.stereotype.Component;

/** Puts what a user did with their factors in the audit log, and mails them a notice of it. */
@Component
final class FactorEvents {
  private final AuditLog audit;
  private final Outbox outbox;

  FactorEvents(AuditLog audit, Outbox outbox) {
    this.audit = audit;
    this.outbox = outbox;
  }

  void tell(Visit visit, User user, AuditType event, Map<String, ?> details) {
    audit.record(
        visit, user.principal().toString(), user.tenant(), event, user.username(), details);
    outbox.notice(visit, user, QueuedMail.Kind.valueOf(event.name()));
  }
}
