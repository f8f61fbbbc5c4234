package io.tenantgate.auth.session.admission;

import static java.util.Objects.requireNonNullElse;

import io.micrometer.core.instrument.MeterRegistry;
import io.tenantgate.auth.directory.tenant.Tenants;
import io.tenantgate.auth.foundation.audit.AuditLog;
import io.tenantgate.auth.foundation.audit.AuditType;
import io.tenantgate.auth.foundation.settings.AuthSettings;
import io.tenantgate.auth.foundation.store.Transactions;
import io.tenantgate.auth.foundation.web.Visit;
import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.name.TenantLabels;
import io.tenantgate.common.name.Username;
import io.tenantgate.common.problem.ErrorCode;
import io.tenantgate.common.session.Identity;
import io.tenantgate.common.session.SessionId;
import io.tenantgate.common.session.SignInMethod;
import io.tenantgate.common.session.StoredSession;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Puts sign-ins and their failures in the audit log and the metrics. */
@Component
public class SignInAudit {
  private final AuditLog audit;
  private final Tenants tenants;
  private final MeterRegistry meters;
  private final TenantLabels labels;

  SignInAudit(AuditLog audit, Tenants tenants, MeterRegistry meters, AuthSettings settings) {
    this.audit = audit;
    this.tenants = tenants;
    this.meters = meters;
    this.labels = new TenantLabels(settings.metrics().maxTenants());
  }

  void admitted(Visit visit, StoredSession session, List<SessionId> evicted) {
    Identity who = session.identity();
    String principal = who.principal().toString();
    evicted.forEach(
        id ->
            audit.record(
                visit,
                principal,
                who.tenant(),
                AuditType.SESSION_EVICTED,
                who.user(),
                Map.of("session", id.handle())));
    // An impersonation has an event of its own, with its reason.
    if (who.actor() == null) {
      audit.record(
          visit,
          principal,
          who.tenant(),
          AuditType.SIGN_IN,
          who.user(),
          Map.of("method", who.method(), "amr", who.amr(), "session", session.id().handle()));
      Transactions.afterCommit(() -> count(who.tenant(), who.method(), "success"));
    }
  }

  /** An attempt on a tenant that does not exist is logged with the platform, at the same cost. */
  public void refused(
      Visit visit,
      @Nullable TenantId named,
      @Nullable Username username,
      SignInMethod method,
      ErrorCode reason) {
    // A caller can repeat these at no cost, so they must not write an audit row each.
    boolean cheap =
        reason == ErrorCode.TOO_MANY_ATTEMPTS
            || reason == ErrorCode.BUSY
            || reason == ErrorCode.CAPTCHA_REQUIRED
            || reason == ErrorCode.CAPTCHA_INVALID;
    TenantId tenant = named != null && tenants.find(named).isPresent() ? named : null;
    count(tenant, method, reason.code());
    if (cheap) {
      return;
    }
    Map<String, Object> details = new HashMap<>(Map.of("method", method, "reason", reason));
    if (tenant == null) {
      details.put("unknownTenant", named == null ? "" : named);
    }
    audit.record(
        visit,
        null,
        requireNonNullElse(tenant, TenantId.PLATFORM),
        AuditType.SIGN_IN_FAILED,
        username,
        details);
  }

  private void count(@Nullable TenantId tenant, SignInMethod method, String outcome) {
    meters
        .counter(
            "tenantgate.sign.ins",
            "tenant",
            labels.of(tenant),
            "method",
            method.text(),
            "outcome",
            outcome)
        .increment();
  }
}
