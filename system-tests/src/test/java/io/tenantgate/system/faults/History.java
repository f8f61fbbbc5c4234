package io.tenantgate.system.faults;

import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Stream;

/** What happened in a run, in milliseconds from its start. It holds no judgement. */
record History(List<Call> calls, List<Arrival> arrivals, List<Outage> outages) {
  /** The name of an outage that is never mended. */
  static final String STILL_DOWN = "Still down";

  enum Kind {
    /** A remembered, signed-in device calls its application. */
    PROXIED,
    /** An admin reads from MySQL. */
    READ,
    /** An admin creates the subject, whose name is new. */
    WRITE,
    SIGN_IN,
    REVOKE,
    /** A copy of the subject's cookies calls the application, before or after its revocation. */
    REPLAY,
    /** At the end: the subject of a write is looked up. */
    LOOK_UP,
    /** At the end: a remembered device comes back without its session. */
    RETURN
  }

  /** What holds during a fault, beyond what always does. */
  enum Trait {
    SIGNED_IN_TRAFFIC_FLOWS,
    AN_AUTH_SERVICE_SERVES,
    /** An auth service may be stuck in a transaction, with the row locks that it has taken. */
    LOCKS_MAY_BE_HELD,
    REVOCATIONS_SUCCEED,
    /** New connections work, so the services must recover before anything is mended. */
    RECONNECTS,
    NOTHING_FAILS,
    /** The fault is another tenant's work, so no call may take over a second. */
    NOBODY_WAITS
  }

  /** The status is 0 if no answer came. */
  record Call(Kind kind, String subject, int gateway, long start, long end, int status) {
    boolean succeeded() {
      return status / 100 == 2;
    }

    long millis() {
      return end - start;
    }
  }

  /** A request at an application: whose it is, whom the gateway named, and where it arrived. */
  record Arrival(String sender, String named, String application) {}

  /** A fault, from its start until it was mended, and the gateways that it hit. */
  record Outage(String name, long from, long to, Set<Integer> gateways, Set<Trait> traits) {
    boolean overlaps(Call call) {
      return call.start() <= to && call.end() >= from;
    }
  }

  Stream<Outage> mended() {
    return outages.stream().filter(outage -> !outage.name().equals(STILL_DOWN));
  }

  Stream<Call> of(Kind kind) {
    return calls.stream().filter(call -> call.kind() == kind);
  }

  /** The calls that began and ended within the outage, at gateways that it spared. */
  Stream<Call> during(Outage outage) {
    return calls.stream()
        .filter(call -> call.start() >= outage.from() && call.end() <= outage.to())
        .filter(call -> !outage.gateways().contains(call.gateway()));
  }

  /** The part from an outage until the next, without the calls that went down with the next. */
  History from(Outage outage) {
    long next = startOfNext(outage);
    return new History(
        calls.stream()
            .filter(
                call ->
                    call.kind() == Kind.LOOK_UP
                        || (call.start() < next && call.end() >= outage.from()))
            .filter(call -> outage.overlaps(call) || !hitItsGateway(call))
            .toList(),
        List.of(),
        List.of(outage));
  }

  private long startOfNext(Outage outage) {
    return outages.stream()
        .mapToLong(Outage::from)
        .filter(from -> from > outage.from())
        .min()
        .orElse(Long.MAX_VALUE);
  }

  /** Whether the call's gateway was itself the part that failed. */
  boolean hitItsGateway(Call call) {
    return outages.stream()
        .anyMatch(outage -> outage.overlaps(call) && outage.gateways().contains(call.gateway()));
  }

  /** How long after the mending every kind of work had succeeded again, before the next fault. */
  OptionalLong recovery(Outage outage) {
    long next = startOfNext(outage);
    long last = outage.to();
    for (Kind kind : List.of(Kind.PROXIED, Kind.READ, Kind.WRITE, Kind.SIGN_IN, Kind.REVOKE)) {
      OptionalLong first =
          of(kind)
              .filter(call -> call.succeeded() && call.start() >= outage.to() && call.end() <= next)
              .mapToLong(Call::end)
              .min();
      if (first.isEmpty()) {
        return first;
      }
      last = Math.max(last, first.getAsLong());
    }
    return OptionalLong.of(last - outage.to());
  }
}
