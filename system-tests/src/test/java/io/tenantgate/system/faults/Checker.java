package io.tenantgate.system.faults;

import io.tenantgate.system.faults.History.Call;
import io.tenantgate.system.faults.History.Kind;
import io.tenantgate.system.faults.History.Outage;
import io.tenantgate.system.faults.History.Trait;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Judges a history, and knows nothing else of the run.
 *
 * @param refusal how long a refusal may take, and how long a gateway may take to fail over
 */
record Checker(History history, Duration refusal) {
  /** What a success may take beyond a refusal: a second try, and a lease to wait out. */
  static final Duration SLOW_SUCCESS = Duration.ofSeconds(2);

  private static final Duration RECONNECT = Duration.ofSeconds(3);
  private static final Set<Kind> LOCKING = Set.of(Kind.WRITE, Kind.SIGN_IN, Kind.REVOKE);

  enum Check {
    RIGHT_TENANT,
    REVOCATION_HOLDS,
    WRITES_LAST,
    DELIVERED_ONCE,
    TRAFFIC_FLOWS,
    FAILS_OVER,
    RECONNECTS,
    REVOKES,
    NOTHING_FAILS,
    NOBODY_WAITS,
    ANSWERS_IN_TIME,
    REFUSES_CLEANLY,
    RECOVERS,
    REMEMBERS
  }

  /** The evidence against each check that failed. */
  Map<Check, List<String>> violations() {
    Map<Check, List<String>> all = new EnumMap<>(Check.class);
    for (Check check : Check.values()) {
      List<String> found = against(check).limit(10).map(Object::toString).toList();
      if (!found.isEmpty()) {
        all.put(check, found);
      }
    }
    return all;
  }

  private Stream<?> against(Check check) {
    return switch (check) {
      case RIGHT_TENANT ->
          history.arrivals().stream()
              .filter(
                  at -> !at.sender().equals(at.application()) || !at.sender().equals(at.named()));
      case REVOCATION_HOLDS -> admittedLate();
      case WRITES_LAST -> unconfirmed(history.of(Kind.WRITE), Kind.LOOK_UP);
      // Each name is new, so only a second delivery finds it taken, or replaces it.
      case DELIVERED_ONCE ->
          history.of(Kind.WRITE).filter(call -> call.status() == 409 || call.status() == 200);
      case TRAFFIC_FLOWS -> with(Trait.SIGNED_IN_TRAFFIC_FLOWS).flatMap(this::interruptions);
      case FAILS_OVER ->
          with(Trait.AN_AUTH_SERVICE_SERVES).flatMap(outage -> failures(outage, refusal));
      case RECONNECTS ->
          with(Trait.RECONNECTS).flatMap(outage -> failures(outage, refusal.plus(RECONNECT)));
      case REVOKES ->
          with(Trait.REVOCATIONS_SUCCEED)
              .flatMap(outage -> failures(outage, Duration.ZERO))
              .filter(call -> call.kind() == Kind.REVOKE);
      case NOTHING_FAILS ->
          with(Trait.NOTHING_FAILS).flatMap(outage -> failures(outage, Duration.ZERO));
      case NOBODY_WAITS ->
          with(Trait.NOBODY_WAITS).flatMap(history::during).filter(call -> call.millis() > 1000);
      case ANSWERS_IN_TIME -> answerable().filter(call -> call.millis() > allowed(call).toMillis());
      case REFUSES_CLEANLY -> answerable().filter(call -> !isClean(call));
      case RECOVERS -> history.mended().filter(outage -> history.recovery(outage).isEmpty());
      case REMEMBERS ->
          Stream.concat(
              history.of(Kind.PROXIED).filter(call -> call.status() == 401),
              history.of(Kind.RETURN).filter(call -> !call.succeeded()));
    };
  }

  private Stream<Call> admittedLate() {
    Map<String, Long> revokedAt =
        history
            .of(Kind.REVOKE)
            .filter(Call::succeeded)
            .collect(Collectors.toMap(Call::subject, Call::end, Math::min));
    return history
        .of(Kind.REPLAY)
        .filter(Call::succeeded)
        .filter(call -> call.start() >= revokedAt.getOrDefault(call.subject(), Long.MAX_VALUE));
  }

  private Stream<Call> unconfirmed(Stream<Call> calls, Kind proof) {
    Set<String> confirmed =
        history.of(proof).filter(Call::succeeded).map(Call::subject).collect(Collectors.toSet());
    return calls.filter(call -> call.succeeded() && !confirmed.contains(call.subject()));
  }

  private Stream<String> interruptions(Outage outage) {
    List<Call> calls = history.during(outage).filter(call -> call.kind() == Kind.PROXIED).toList();
    return calls.isEmpty()
        ? Stream.of(outage.name() + ": nothing got through")
        : calls.stream().filter(call -> !call.succeeded()).map(call -> outage.name() + ": " + call);
  }

  private Stream<Call> failures(Outage outage, Duration after) {
    return history
        .during(outage)
        .filter(call -> call.start() >= outage.from() + after.toMillis() && !call.succeeded())
        .filter(call -> call.kind() != Kind.REPLAY && !mayWaitForALock(call));
  }

  private Duration allowed(Call call) {
    return call.status() / 100 == 5 ? refusal : refusal.plus(SLOW_SUCCESS);
  }

  private boolean mayWaitForALock(Call call) {
    return LOCKING.contains(call.kind())
        && with(Trait.LOCKS_MAY_BE_HELD).anyMatch(outage -> outage.overlaps(call));
  }

  private static boolean isClean(Call call) {
    return call.succeeded()
        || call.status() == 503
        || call.kind() == Kind.LOOK_UP
        || (call.kind() == Kind.REPLAY && call.status() == 401);
  }

  private Stream<Call> answerable() {
    return history.calls().stream().filter(call -> !history.hitItsGateway(call));
  }

  private Stream<Outage> with(Trait trait) {
    return history.outages().stream().filter(outage -> outage.traits().contains(trait));
  }
}
