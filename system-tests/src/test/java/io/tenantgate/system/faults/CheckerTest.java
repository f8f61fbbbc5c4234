package io.tenantgate.system.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.system.faults.Checker.Check;
import io.tenantgate.system.faults.History.Arrival;
import io.tenantgate.system.faults.History.Call;
import io.tenantgate.system.faults.History.Kind;
import io.tenantgate.system.faults.History.Outage;
import io.tenantgate.system.faults.History.Trait;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Each check fails on a history that breaks it. */
class CheckerTest {
  @Test
  void aRequestAtTheWrongTenant() {
    assertThat(broken(new History(List.of(), List.of(new Arrival("a", "a", "b")), List.of())))
        .containsExactly(Check.RIGHT_TENANT);
  }

  @Test
  void anAdmissionAfterTheRevocationAnswered() {
    Call revoked = call(Kind.REVOKE, 10, 20, 204);
    assertThat(broken(revoked, call(Kind.REPLAY, 19, 30, 200))).isEmpty();
    assertThat(broken(revoked, call(Kind.REPLAY, 20, 30, 200)))
        .containsExactly(Check.REVOCATION_HOLDS);
  }

  @Test
  void aLostOrRepeatedWrite() {
    assertThat(broken(call(Kind.WRITE, 0, 1, 201), call(Kind.LOOK_UP, 2, 3, 404)))
        .containsExactly(Check.WRITES_LAST);
    assertThat(broken(call(Kind.WRITE, 0, 1, 409))).contains(Check.DELIVERED_ONCE);
  }

  @Test
  void aSlowOrUncleanRefusal() {
    assertThat(broken(call(Kind.READ, 0, 2000, 503))).isEmpty();
    assertThat(broken(call(Kind.READ, 0, 2001, 503))).containsExactly(Check.ANSWERS_IN_TIME);
    assertThat(broken(call(Kind.READ, 0, 1, 500))).containsExactly(Check.REFUSES_CLEANLY);
  }

  @Test
  void aForgottenDevice() {
    assertThat(broken(call(Kind.RETURN, 0, 1, 401))).contains(Check.REMEMBERS);
  }

  @Test
  void anOutageThatShouldNotShowAndNeverEnds() {
    var outage =
        new Outage(
            "x",
            0,
            9000,
            Set.of(),
            Set.of(Trait.SIGNED_IN_TRAFFIC_FLOWS, Trait.AN_AUTH_SERVICE_SERVES));
    assertThat(
            broken(
                new History(
                    List.of(call(Kind.PROXIED, 3000, 3001, 503)), List.of(), List.of(outage))))
        .containsExactly(Check.TRAFFIC_FLOWS, Check.FAILS_OVER, Check.RECOVERS);
  }

  @Test
  void aFailureThatTheFaultDoesNotExcuse() {
    var outage =
        new Outage(
            "x",
            0,
            9000,
            Set.of(),
            Set.of(Trait.RECONNECTS, Trait.REVOCATIONS_SUCCEED, Trait.NOTHING_FAILS));

    assertThat(
            broken(
                new History(List.of(call(Kind.READ, 4999, 5000, 503)), List.of(), List.of(outage))))
        .containsExactly(Check.NOTHING_FAILS, Check.RECOVERS);
    assertThat(
            broken(
                new History(
                    List.of(call(Kind.REVOKE, 5000, 5001, 503)), List.of(), List.of(outage))))
        .containsExactly(Check.RECONNECTS, Check.REVOKES, Check.NOTHING_FAILS, Check.RECOVERS);
  }

  @Test
  void aWaitForAnotherTenantsWork() {
    var outages = List.of(new Outage("x", 0, 9000, Set.of(), Set.of(Trait.NOBODY_WAITS)));

    assertThat(broken(new History(List.of(call(Kind.READ, 0, 1000, 200)), List.of(), outages)))
        .doesNotContain(Check.NOBODY_WAITS);
    assertThat(broken(new History(List.of(call(Kind.READ, 0, 1001, 200)), List.of(), outages)))
        .contains(Check.NOBODY_WAITS);
  }

  @Test
  void aCallThatDiesWithTheNextFaultsGatewayIsNotBlamedOnThisFault() {
    var first = new Outage("cut", 0, 100, Set.of(), Set.of());
    var next = new Outage("kill", 200, 300, Set.of(0), Set.of());
    var history =
        new History(List.of(call(Kind.READ, 190, 210, 0)), List.of(), List.of(first, next));

    assertThat(broken(history.from(first))).doesNotContain(Check.REFUSES_CLEANLY);
  }

  private static Call call(Kind kind, long start, long end, int status) {
    return new Call(kind, "subject", 0, start, end, status);
  }

  private static Set<Check> broken(Call... calls) {
    return broken(new History(List.of(calls), List.of(), List.of()));
  }

  private static Set<Check> broken(History history) {
    return new Checker(history, Duration.ofSeconds(2)).violations().keySet();
  }
}
