package io.tenantgate.system.faults;

import static io.tenantgate.system.faults.History.Trait.AN_AUTH_SERVICE_SERVES;
import static io.tenantgate.system.faults.History.Trait.LOCKS_MAY_BE_HELD;
import static io.tenantgate.system.faults.History.Trait.SIGNED_IN_TRAFFIC_FLOWS;

import io.tenantgate.deploy.process.Child;
import io.tenantgate.deploy.service.Service;
import io.tenantgate.system.faults.History.Trait;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Something that goes wrong.
 *
 * @param prepare runs before the fault begins
 * @param gateways those that cannot be expected to answer meanwhile
 * @param restarts the services that it ends, to be started afterwards
 */
record Fault(
    String name,
    Runnable prepare,
    Runnable strike,
    Set<Trait> traits,
    Set<Integer> gateways,
    List<Service> restarts) {

  static final Set<Trait> NOTHING = Set.of();
  static final Set<Trait> SIGNED_IN = Set.of(SIGNED_IN_TRAFFIC_FLOWS);
  static final Set<Trait> ALL = Set.of(SIGNED_IN_TRAFFIC_FLOWS, AN_AUTH_SERVICE_SERVES);
  static final Set<Trait> ALL_BUT_LOCKED =
      Set.of(SIGNED_IN_TRAFFIC_FLOWS, AN_AUTH_SERVICE_SERVES, LOCKS_MAY_BE_HELD);

  /** One fault of each part, and no start of a JVM: the services that are killed stay dead. */
  static List<Fault> shortForm(Rig rig) {
    Set<String> chosen =
        Set.of(
            "Gateway cut off",
            "Auth service frozen",
            "MySQL frozen",
            "Redis killed",
            "Redis flushed");
    Runnable killBoth = () -> List.of(rig.gateway(1), rig.auth(1)).forEach(Child::kill);
    return Stream.concat(
            longForm(rig).stream().filter(fault -> chosen.contains(fault.name())),
            Stream.of(of("Gateway and auth service killed", killBoth, ALL).hitting(1)))
        .toList();
  }

  static List<Fault> longForm(Rig rig) {
    Rig.Node gateway = rig.gateways.get(1);
    Rig.Node auth = rig.auths.get(1);
    List<Service> auths = List.of(rig.auth(0), rig.auth(1));
    Child redis = rig.deployment.redis();
    Child mysql = rig.deployment.mariaDb();
    Runnable isolateAuth =
        () -> {
          cutOff(auth);
          rig.gateways.forEach(each -> each.other().cut());
        };
    return List.of(
        of("Gateway frozen", rig.gateway(1)::freeze, ALL).hitting(1),
        // It must go on answering its clients, if only with refusals.
        of("Gateway cut off", () -> cutOff(gateway), NOTHING),
        of("Gateway killed", rig.gateway(1)::kill, ALL).hitting(1).ending(List.of(rig.gateway(1))),
        of("Auth service frozen", rig.auth(1)::freeze, ALL_BUT_LOCKED),
        of("Auth service cut off", isolateAuth, ALL_BUT_LOCKED),
        of("Auth service cut off from MySQL", auth.other()::cut, ALL_BUT_LOCKED),
        of("Auth service cut off from Redis", auth.redis()::cut, ALL),
        of("Auth service killed", rig.auth(1)::kill, ALL).ending(List.of(rig.auth(1))),
        of("Both auth services frozen", () -> auths.forEach(Child::freeze), SIGNED_IN),
        of("MySQL frozen", mysql::freeze, SIGNED_IN),
        of("MySQL cut off", () -> rig.auths.forEach(each -> each.other().cut()), SIGNED_IN),
        of("MySQL killed", mysql::kill, SIGNED_IN),
        of("Redis frozen", redis::freeze, NOTHING),
        of("Redis cut off", () -> rig.nodes().forEach(each -> each.redis().cut()), NOTHING),
        of("Redis killed", redis::kill, NOTHING),
        of("Redis flushed", () -> rig.deployment.inspect().redis(all -> all.flushall()), NOTHING),
        of("MySQL restarted", mysql::stop, SIGNED_IN),
        of("Redis restarted", redis::stop, NOTHING),
        restart("First auth service restarted", rig.auth(0)),
        restart("Second auth service restarted", rig.auth(1)),
        restart("First gateway restarted", rig.gateway(0)).hitting(0),
        restart("Second gateway restarted", rig.gateway(1)).hitting(1));
  }

  static Fault of(String name, Runnable strike, Set<Trait> traits) {
    return new Fault(name, () -> {}, strike, traits, Set.of(), List.of());
  }

  private static Fault restart(String name, Service service) {
    return of(name, service::stop, ALL).ending(List.of(service));
  }

  private static void cutOff(Rig.Node node) {
    node.redis().cut();
    node.other().cut();
  }

  Fault after(Runnable preparation) {
    return new Fault(name, preparation, strike, traits, gateways, restarts);
  }

  private Fault hitting(int gateway) {
    return new Fault(name, prepare, strike, traits, Set.of(gateway), restarts);
  }

  private Fault ending(List<Service> services) {
    return new Fault(name, prepare, strike, traits, gateways, services);
  }
}
