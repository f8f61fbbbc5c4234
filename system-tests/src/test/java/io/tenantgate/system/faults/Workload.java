package io.tenantgate.system.faults;

import static io.tenantgate.system.harness.Timing.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.system.faults.History.Arrival;
import io.tenantgate.system.faults.History.Kind;
import io.tenantgate.system.harness.Admin;
import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import org.assertj.core.api.Assertions;

/** Two tenants' users and an admin, who keep working through both gateways whatever happens. */
final class Workload implements AutoCloseable {
  final Recorder recorder = new Recorder();
  final List<Tenant> tenants;
  final Revocations revocations;
  final Writes writes;

  private final ScheduledExecutorService threads = Executors.newScheduledThreadPool(16);
  private final List<ScheduledFuture<?>> loops = new ArrayList<>();

  /**
   * @param pause between two writes, and between two revocations; each costs a password hash or two
   * @param keep whether what is written stays, to be looked up at the end
   */
  Workload(Rig rig, Duration pause, boolean keep) {
    tenants = List.of(rig.deployment.newTenant(), rig.deployment.newTenant());
    revocations = new Revocations(rig, recorder, tenants.get(0));
    writes = new Writes(rig, recorder, tenants.get(1), keep);
    List<User> users = tenants.stream().map(tenant -> tenant.addUser("alice")).toList();
    for (int index = 0; index < 2; index++) {
      int gateway = index;
      for (User user : users) {
        Client device = user.signInRemembered().via(rig.gateway(gateway));
        device.get("/" + user.tenant()).expect(200);
        repeat(
            Duration.ofMillis(100),
            () ->
                recorder.record(
                    Kind.PROXIED, user.tenant(), gateway, () -> device.get("/" + user.tenant())));
      }
      Admin admin = Admin.withToken(rig.gateway(gateway).url(), rig.deployment.adminToken());
      String path = tenants.get(0).path();
      repeat(
          Duration.ofMillis(200),
          () -> recorder.record(Kind.READ, path, gateway, () -> admin.get(path)));
      repeat(Duration.ofMillis(200), () -> revocations.replayOne(gateway));
    }
    repeat(pause, writes::addUser);
    repeat(pause, writes::addPool);
    repeat(pause, () -> revocations.prepare("bob").run());
  }

  List<Arrival> arrivals() {
    return tenants.stream()
        .flatMap(
            tenant ->
                tenant.app().received().stream()
                    .map(
                        request ->
                            new Arrival(
                                request.target().substring(1),
                                String.valueOf(request.header("X-Tenant-Id")),
                                tenant.id())))
        .toList();
  }

  /** Lets the calls under way finish, and fails if a loop has died of an error. */
  @Override
  public void close() {
    threads.shutdown();
    eventually(() -> assertThat(threads.isTerminated()).isTrue());
    for (ScheduledFuture<?> loop : loops) {
      Assertions.assertThatThrownBy(loop::get).isInstanceOf(CancellationException.class);
    }
  }

  private void repeat(Duration pause, Runnable step) {
    loops.add(threads.scheduleWithFixedDelay(step, 0, pause.toMillis(), TimeUnit.MILLISECONDS));
  }
}
