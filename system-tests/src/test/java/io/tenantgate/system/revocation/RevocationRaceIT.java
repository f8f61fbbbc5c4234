package io.tenantgate.system.revocation;

import static io.tenantgate.system.harness.Timing.eventually;
import static io.tenantgate.system.harness.Timing.inParallel;
import static org.assertj.core.api.Assertions.assertThat;

import io.lettuce.core.api.sync.RedisCommands;
import io.tenantgate.deploy.service.Service;
import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Tenant;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * No request that begins after a revoking call has answered is admitted. The calls go through the
 * first gateway; the faults hit the second.
 */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class RevocationRaceIT {
  static Deployment deployment;
  static Relay relay;
  static Service second;
  static Tenant common;

  final List<Race> races = new ArrayList<>();

  @BeforeAll
  static void start() throws IOException {
    deployment = Deployment.isolated("revocation-race");
    relay = new Relay(deployment.redis().port());
    second = deployment.newGateway().set("spring.data.redis.port", relay.port()).start();
    common = deployment.newTenant().change("{sessions: {maxPerUser: 1}}");
  }

  @AfterAll
  static void stop() throws IOException {
    // An orderly stop takes seconds, and is not what is tested here.
    second.kill();
    deployment.services().forEach(Service::kill);
    deployment.close();
    relay.close();
  }

  @AfterEach
  void heal() {
    second.thaw();
    relay.mend();
    races.forEach(Race::close);
  }

  /** First, to warm the services up: a call that is slow by itself would outlast a lease anyway. */
  @Order(1)
  @ParameterizedTest
  @EnumSource
  void onHealthyGateways(Cause cause) {
    begin(Set.of(cause), true);

    revokeAll();

    races.forEach(Race::assertNothingLateWasAdmitted);
  }

  @Test
  void whileAGatewayIsPaused() {
    begin(EnumSet.allOf(Cause.class), true);

    second.freeze();
    revokeAll();
    second.thaw();

    races.forEach(Race::assertNothingLateWasAdmitted);
  }

  @Test
  void whileAGatewayIsCutOffFromRedis() {
    begin(EnumSet.allOf(Cause.class), true);

    relay.cut();
    revokeAll();
    mendOnceTheLeaseIsOut();

    races.forEach(Race::assertNothingLateWasAdmitted);
  }

  /** The flush loses the record of the second gateway's lease, which that gateway still trusts. */
  @Test
  void acrossAFlushThatAGatewayDoesNotHearOf() {
    // A flushed Redis has no session to evict or to find by its id. Nor is remember-me used: it
    // would rightly give the device a new session before the call.
    begin(EnumSet.complementOf(EnumSet.of(Cause.EVICTION, Cause.END_SESSION)), false);

    relay.cut();
    deployment.inspect().redis(RedisCommands::flushall);
    revokeAll();
    mendOnceTheLeaseIsOut();

    races.forEach(Race::assertNothingLateWasAdmitted);
  }

  private void begin(Set<Cause> causes, boolean remembered) {
    for (Cause cause : causes) {
      Tenant tenant = cause.hitsWholeTenant() ? deployment.newTenant() : common;
      Victim victim = Victim.signIn(tenant, deployment.uniqueName("user"), remembered);
      races.add(new Race(cause, victim, List.of(deployment.gateway(), second)));
    }
    races.forEach(Race::prime);
    races.forEach(Race::start);
  }

  private void revokeAll() {
    inParallel(
        races.size(),
        i -> {
          races.get(i).revoke();
          return i;
        });
  }

  /** Mending at once would let the gateway catch up before it had the chance to go wrong. */
  private void mendOnceTheLeaseIsOut() {
    Client visitor = deployment.newClient().via(second);
    eventually(() -> assertThat(visitor.get("/")).isProblem(503, "store_unavailable"));
    relay.mend();
  }
}
