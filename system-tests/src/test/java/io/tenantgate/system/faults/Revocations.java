package io.tenantgate.system.faults;

import static io.tenantgate.system.harness.Timing.letPass;
import static java.util.Objects.requireNonNull;

import io.tenantgate.system.faults.History.Kind;
import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.CookieJar;
import io.tenantgate.system.harness.Response;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Signs devices in, revokes them through the first gateway, and goes on trying their cookies. */
final class Revocations {
  enum Way {
    SIGN_OUT,
    END_SESSIONS,
    DISABLE_TWICE
  }

  private record Victim(String name, Client device) {}

  private final Rig rig;
  private final Recorder recorder;
  private final Tenant tenant;
  private final Map<String, User> users;
  private final Client visitor;
  private final AtomicInteger serial = new AtomicInteger();
  private final AtomicInteger turn = new AtomicInteger();
  private final List<Victim> revoked = new CopyOnWriteArrayList<>();

  Revocations(Rig rig, Recorder recorder, Tenant tenant) {
    this.rig = rig;
    this.recorder = recorder;
    this.tenant = tenant;
    users =
        Stream.of("bob", "carol", "dave", "erin")
            .collect(Collectors.toMap(name -> name, tenant::addUser));
    visitor = rig.deployment.newClient();
    visitor.csrfToken();
  }

  /** Takes the first two ways in turn. */
  Runnable prepare(String username) {
    return prepare(username, serial.get() % 2 == 0 ? Way.SIGN_OUT : Way.END_SESSIONS);
  }

  /** Gets a new session of the user into both gateways' caches. The result revokes it. */
  Runnable prepare(String username, Way way) {
    int number = serial.getAndIncrement();
    var victim = new Victim(username + "-" + number, visitor.copy());
    User user = requireNonNull(users.get(username));
    Client device = victim.device();
    if (!recorder.record(
        Kind.SIGN_IN,
        victim.name(),
        0,
        () -> number % 4 < 2 ? device.signIn(user) : device.signInRemembered(user))) {
      return () -> {};
    }
    replayOnBoth(victim);
    device.cookies().set(CookieJar.CSRF, visitor.csrfToken());
    Supplier<Response> revocation =
        switch (way) {
          case SIGN_OUT -> () -> device.copy().signOut();
          case END_SESSIONS ->
              () -> rig.deployment.admin().delete(tenant.path() + "/sessions?username=" + username);
          case DISABLE_TWICE ->
              () -> rig.deployment.admin().patch(user.path(), "{status: 'disabled'}");
        };
    return () -> {
      if (way == Way.DISABLE_TWICE) {
        new Thread(() -> recorder.record(Kind.REVOKE, victim.name(), 0, revocation)).start();
        letPass(Duration.ofMillis(200));
      }
      if (recorder.record(Kind.REVOKE, victim.name(), 0, revocation)) {
        revoked.add(victim);
        replayOnBoth(victim);
      }
    };
  }

  /** One of the latest, which are those that a store could have forgotten. */
  void replayOne(int gateway) {
    int size = revoked.size();
    if (size > 0) {
      replay(revoked.get(size - 1 - turn.getAndIncrement() % Math.min(size, 5)), gateway);
    }
  }

  void replayAll() {
    revoked.forEach(victim -> replay(victim, 0));
  }

  /** Does not wait long for the second gateway, which may be frozen. */
  private void replayOnBoth(Victim victim) {
    var second = new CompletableFuture<Boolean>();
    new Thread(() -> second.complete(replay(victim, 1))).start();
    replay(victim, 0);
    second.completeOnTimeout(false, 300, TimeUnit.MILLISECONDS).join();
  }

  private boolean replay(Victim victim, int gateway) {
    Client thief = victim.device().copy().via(rig.gateway(gateway));
    return recorder.record(Kind.REPLAY, victim.name(), gateway, () -> thief.get("/" + tenant.id()));
  }
}
