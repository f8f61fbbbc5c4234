package io.tenantgate.system.faults;

import io.tenantgate.system.faults.History.Kind;
import io.tenantgate.system.harness.Admin;
import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Json;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/** Creates users, which MySQL alone holds, and pools, which must also reach Redis. */
final class Writes {
  private static final String PASSWORD = "a password for a bad day";

  private final Rig rig;
  private final Recorder recorder;
  private final Tenant tenant;
  private final boolean keep;
  private final Client visitor;
  private final AtomicInteger turn = new AtomicInteger();
  private final Map<String, Client> remembered = new ConcurrentHashMap<>();

  Writes(Rig rig, Recorder recorder, Tenant tenant, boolean keep) {
    this.rig = rig;
    this.recorder = recorder;
    this.tenant = tenant;
    this.keep = keep;
    visitor = rig.deployment.newClient();
    visitor.csrfToken();
  }

  /** The new user signs in at once, and is remembered. */
  void addUser() {
    String name = rig.deployment.uniqueName("user");
    var user = new User(rig.deployment, tenant.id(), "", name, PASSWORD);
    var body = Json.object("username", name, "password", PASSWORD);
    int gateway = turn.getAndIncrement() % 2;
    if (recorder.record(
        Kind.WRITE, name, gateway, () -> admin(gateway).post(tenant.path() + "/users", body))) {
      Client device = visitor.copy().via(rig.gateway(gateway));
      if (recorder.record(Kind.SIGN_IN, name, gateway, () -> device.signInRemembered(user))) {
        remembered.put(name, device);
      }
    }
  }

  void addPool() {
    String name = rig.deployment.uniqueName("pool");
    var body = Json.object("servers", List.of(tenant.app().url()));
    if (recorder.record(Kind.WRITE, name, 0, () -> admin(0).put("/pools/" + name, body)) && !keep) {
      admin(0).delete("/pools/" + name);
    }
  }

  /** Looks for everything that was acknowledged. A pool must be in Redis too. */
  void lookUp() {
    Set<String> found = new HashSet<>(Json.each("name", admin(0).list("/pools")));
    found.retainAll(rig.publishedPools.get());
    found.addAll(Json.each("username", admin(0).list(tenant.path() + "/users")));
    for (History.Call call : recorder.finished()) {
      if (call.kind() == Kind.WRITE) {
        int status = found.contains(call.subject()) ? 200 : 404;
        recorder.note(Kind.LOOK_UP, call.subject(), status);
      }
    }
    remembered.forEach(
        (name, device) ->
            recorder.record(
                Kind.RETURN,
                name,
                0,
                () -> device.via(rig.gateway(0)).closeBrowser().get("/" + tenant.id())));
  }

  private Admin admin(int gateway) {
    return Admin.withToken(rig.gateway(gateway).url(), rig.deployment.adminToken());
  }
}
