package io.tenantgate.system.harness;

import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import tools.jackson.databind.JsonNode;

/** The admin API as one actor. Paths start after {@code /auth/api/admin}. */
public final class Admin {
  private final BiFunction<String, String, Request> requests;

  Admin(BiFunction<String, String, Request> requests) {
    this.requests = requests;
  }

  public static Admin withToken(URI gateway, String token) {
    var client = new Client(gateway);
    return new Admin(
        (method, target) ->
            client
                .copy()
                .request(method, target)
                .asProgram()
                .header("Authorization", "Bearer " + token));
  }

  public Request request(String method, String path) {
    return requests.apply(method, "/auth/api/admin" + path);
  }

  public Response get(String path) {
    return request("GET", path).send();
  }

  public Response put(String path, Object json) {
    return request("PUT", path).json(json).send();
  }

  public Response post(String path, Object json) {
    return request("POST", path).json(json).send();
  }

  public Response patch(String path, Object json) {
    return request("PATCH", path)
        .json(json)
        .header("Content-Type", "application/merge-patch+json")
        .send();
  }

  public Response delete(String path) {
    return request("DELETE", path).send();
  }

  /** Every item of a list, following {@code next} through all its pages. */
  public List<JsonNode> list(String path) {
    Response page = get(path);
    var items = new ArrayList<>(page.items());
    while (page.json().hasNonNull("next")) {
      String cursor = "cursor=" + Request.encode(page.text("/next"));
      page = get(path + (path.contains("?") ? "&" : "?") + cursor);
      items.addAll(page.items());
    }
    return items;
  }
}
