package io.tenantgate.system.revocation;

/** Every call that ends a session. */
enum Cause {
  SIGN_OUT,
  END_SESSION,
  EVICTION,
  END_USERS_SESSIONS,
  DISABLE_USER,
  DELETE_USER,
  RESET_PASSWORD,
  CHANGE_ROLES,
  END_TENANTS_SESSIONS,
  SUSPEND_TENANT,
  DELETE_TENANT;

  boolean hitsWholeTenant() {
    return this == END_TENANTS_SESSIONS || this == SUSPEND_TENANT || this == DELETE_TENANT;
  }

  /** Returns when the call has answered. An eviction needs a limit of one session per user. */
  void strike(Victim victim) {
    String sessions = victim.tenant().path() + "/sessions";
    switch (this) {
      case SIGN_OUT -> victim.device().copy().signOut().expect(204);
      case END_SESSION -> victim.delete(sessions + "/" + victim.sessionId());
      case EVICTION -> victim.user().signIn();
      case END_USERS_SESSIONS -> victim.delete(sessions + "?username=" + victim.user().username());
      case DISABLE_USER -> victim.user().change("{status: 'disabled'}");
      case DELETE_USER -> victim.delete(victim.user().path());
      case RESET_PASSWORD -> victim.user().change("{password: 'a new long password'}");
      case CHANGE_ROLES -> victim.user().change("{roles: []}");
      case END_TENANTS_SESSIONS -> victim.delete(sessions);
      case SUSPEND_TENANT -> victim.tenant().change("{status: 'suspended'}");
      case DELETE_TENANT -> victim.delete(victim.tenant().path());
    }
  }
}
