package io.tenantgate.system.faults;

import static io.tenantgate.system.harness.Timing.letPass;

import io.tenantgate.system.faults.History.Outage;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Function;

/** Brings on one fault after another under the workload, and returns what happened. */
final class Campaign {
  private static final Duration RECOVERY_LIMIT = Duration.ofSeconds(60);

  private final Rig rig;
  private final Workload workload;
  private final Recorder recorder;
  private final Duration hold;
  private final Duration refusal;
  private final List<Outage> outages = new ArrayList<>();

  /**
   * @param hold how long each fault lasts at least
   * @param refusal how long the checker will allow for a refusal
   */
  Campaign(Rig rig, Duration hold, Duration refusal) {
    this.rig = rig;
    this.hold = hold;
    this.refusal = refusal;
    workload = new Workload(rig, Duration.ofMillis(400), true);
    recorder = workload.recorder;
  }

  History run(Function<Workload, List<Fault>> faults) {
    try (workload) {
      awaitRecovery(new Outage("Start", 0, 0, Set.of(), Set.of()));
      faults.apply(workload).forEach(this::suffer);
    } finally {
      rig.mend();
    }
    workload.writes.lookUp();
    workload.revocations.replayAll();
    return new History(recorder.finished(), workload.arrivals(), outages);
  }

  private void suffer(Fault fault) {
    fault.prepare().run();
    // Revoked in the fault's first moment, while every gateway still trusts its cache.
    List<Runnable> revocations =
        List.of(
            workload.revocations.prepare("carol", Revocations.Way.SIGN_OUT),
            workload.revocations.prepare("dave", Revocations.Way.END_SESSIONS));
    long from = recorder.now();
    fault.strike().run();
    revocations.forEach(revocation -> new Thread(revocation).start());
    letPass(hold);
    // Mending must not come to the rescue of a call that hangs.
    long early = from + hold.toMillis() / 4;
    waitFor(
        refusal.plus(Checker.SLOW_SUCCESS),
        () ->
            recorder.unanswered().stream()
                .noneMatch(
                    call -> call.start() < early && !fault.gateways().contains(call.gateway())));
    Rig.start(fault.restarts());
    long mending = recorder.now();
    rig.mend();
    // A gateway that stays dead is excused for good.
    boolean lasting = fault.gateways().stream().anyMatch(index -> !rig.gateway(index).isRunning());
    long to = fault.gateways().isEmpty() ? mending : recorder.now();
    var outage = new Outage(fault.name(), from, to, fault.gateways(), fault.traits());
    outages.add(outage);
    if (lasting) {
      outages.add(new Outage(History.STILL_DOWN, from, Long.MAX_VALUE, fault.gateways(), Set.of()));
    }
    rig.awaitAuthServices();
    awaitRecovery(outage);
  }

  private void awaitRecovery(Outage outage) {
    waitFor(
        RECOVERY_LIMIT,
        () -> new History(recorder.finished(), List.of(), List.of()).recovery(outage).isPresent());
    // Every gateway, not just one, must be back before the next fault is judged.
    long now = recorder.now();
    waitFor(
        RECOVERY_LIMIT,
        () ->
            recorder.finished().stream()
                    .filter(call -> call.kind() == History.Kind.PROXIED)
                    .filter(call -> call.start() >= now && call.succeeded())
                    .map(call -> call.subject() + call.gateway())
                    .distinct()
                    .count()
                >= (rig.gateway(1).isRunning() ? 4 : 2));
  }

  /** Gives up in silence: the checker will say what is wrong. */
  private void waitFor(Duration limit, BooleanSupplier condition) {
    long end = recorder.now() + limit.toMillis();
    while (!condition.getAsBoolean() && recorder.now() < end) {
      letPass(Duration.ofMillis(50));
    }
  }
}
