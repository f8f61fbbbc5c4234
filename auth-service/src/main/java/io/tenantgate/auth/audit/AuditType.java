package io.tenantgate.auth.audit;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** What happened. */
public enum AuditType {
  SIGN_IN,
  SIGN_IN_FAILED,
  SIGN_OUT,
  SESSION_EVICTED,
  SESSION_REVOKED,
  SESSIONS_REVOKED,
  REMEMBER_ME_THEFT,
  IMPERSONATION_STARTED,
  IMPERSONATION_ENDED,
  PASSWORD_CHANGED,
  USER_CREATED,
  USER_UPDATED,
  USER_DELETED,
  USERS_IMPORTED,
  TENANT_CREATED,
  TENANT_UPDATED,
  TENANT_DELETED,
  POOL_CREATED,
  POOL_UPDATED,
  POOL_DELETED,
  API_KEY_CREATED,
  API_KEY_DELETED;

  @JsonValue
  public String text() {
    return name().toLowerCase(Locale.ROOT);
  }
}
