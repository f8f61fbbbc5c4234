package io.tenantgate.system.harness;

import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import tools.jackson.databind.JsonNode;

/** The routes that the auth service really has, as Spring MVC reports them. */
public final class Routes {
  private Routes() {}

  /** Each as {@code "METHOD /path/{variable}"}. */
  public static SortedSet<String> of(Deployment deployment) {
    JsonNode mappings =
        new Client(deployment.authServices().get(0).managementUrl())
            .get("/actuator/mappings")
            .expect(200)
            .json();
    // This one is a security filter, and no controller.
    var routes = new TreeSet<>(Set.of("POST /auth/login"));
    for (JsonNode conditions : mappings.findValues("requestMappingConditions")) {
      for (JsonNode method : conditions.path("methods")) {
        conditions
            .path("patterns")
            .valueStream()
            .map(JsonNode::asString)
            .filter(path -> !path.startsWith("/actuator"))
            .forEach(path -> routes.add(method.asString() + " " + path));
      }
    }
    return routes;
  }
}
