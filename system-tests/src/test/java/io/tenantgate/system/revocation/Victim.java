package io.tenantgate.system.revocation;

import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import java.util.List;
import tools.jackson.databind.JsonNode;

/** A signed-in device whose access is about to be ended. */
record Victim(Tenant tenant, User user, Client device, String sessionId) {

  static Victim signIn(Tenant tenant, String username, boolean remembered) {
    User user = tenant.addUser(username, "billing");
    Client device = remembered ? user.signInRemembered() : user.signIn();
    // Fetched now, so that a sign-out is a single call.
    device.csrfToken();
    List<JsonNode> sessions =
        user.deployment().admin().list(tenant.path() + "/sessions?username=" + username);
    return new Victim(tenant, user, device, sessions.get(0).required("id").asString());
  }

  void delete(String path) {
    user.deployment().admin().delete(path).expect(204);
  }
}
