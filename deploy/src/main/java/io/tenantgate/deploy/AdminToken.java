package io.tenantgate.deploy;

import io.tenantgate.deploy.process.Notebook;
import io.tenantgate.deploy.process.StartFailure;
import java.util.Map;

/** The platform admin's bearer token: the user's own, or else a generated one. */
record AdminToken(String value, boolean generated) {
  private static final String VARIABLE = "TENANTGATE_ADMIN_TOKEN";
  private static final int MIN_LENGTH = 32;

  /** Refuses a bad token at once, rather than after the stores have started. */
  static void check(Map<String, String> environment) {
    String given = environment.getOrDefault(VARIABLE, "");
    if (!given.isEmpty() && given.length() < MIN_LENGTH) {
      throw new StartFailure(
          VARIABLE + " needs " + MIN_LENGTH + " characters or more, not " + given.length() + ".");
    }
  }

  static AdminToken from(Map<String, String> environment, Notebook secrets) {
    String given = environment.getOrDefault(VARIABLE, "");
    return given.isEmpty()
        ? new AdminToken(secrets.secret("admin-token"), true)
        : new AdminToken(given, false);
  }

  /** The user's own token may be used elsewhere too, so it is kept off the screen. */
  String display() {
    return generated ? value : "the value of " + VARIABLE;
  }
}
