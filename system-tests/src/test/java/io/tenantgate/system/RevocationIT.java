package io.tenantgate.system;

import static io.tenantgate.system.harness.Timing.eventually;
import static io.tenantgate.system.harness.Timing.inParallel;
import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.deploy.service.Service;
import io.tenantgate.system.harness.Admin;
import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Json;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;

/** Once the call has answered, the very next request fails on every gateway. */
class RevocationIT {
  final Deployment deployment = Deployment.shared();
  final Admin admin = deployment.admin();
  final Tenant acme = deployment.newTenant();
  final User alice = acme.addUser("alice", "billing");

  static Stream<Named<Consumer<RevocationIT>>> waysToEndAUsersAccess() {
    return Stream.of(
        Named.of("end her sessions", it -> it.delete(it.acme.path() + "/sessions?username=ALICE")),
        Named.of("disable her", it -> it.alice.change("{status: 'disabled'}")),
        Named.of("lock her", it -> it.alice.change("{status: 'locked'}")),
        Named.of("delete her", it -> it.delete(it.alice.path())),
        Named.of("reset her password", it -> it.alice.change("{password: 'a new long password'}")),
        Named.of("change her roles", it -> it.alice.change("{roles: []}")));
  }

  @ParameterizedTest
  @MethodSource("waysToEndAUsersAccess")
  void endsHerSessionsAndDevicesAndNobodyElses(Consumer<RevocationIT> revoke) {
    Client laptop = inUse(alice.signInRemembered());
    Client phone = inUse(alice.signIn());
    Client colleague = inUse(acme.addUser("alice2").signInRemembered());

    revoke.accept(this);

    assertRefusedEverywhere(laptop, 401, "unauthenticated");
    assertRefusedEverywhere(phone, 401, "unauthenticated");
    assertThat(colleague.get("/")).cameFrom(acme.app());
    assertThat(Json.each("username", acme.sessions())).containsExactly("alice2");
    assertThat(acme.rememberedDevices()).isEqualTo(1);
  }

  @Test
  void aTenantAdminListsSessionsAndEndsOne() {
    Admin boss = acme.addUser("boss", "admin").signIn().admin();
    Client laptop = inUse(alice.signInRemembered());
    Client phone = inUse(alice.signInRemembered());
    List<JsonNode> sessions = boss.list(acme.path() + "/sessions?username=alice");
    assertThat(Json.each("ip", sessions))
        .containsExactlyInAnyOrder(laptop.address(), phone.address());
    String id = Json.each("id", sessions).get(Json.each("ip", sessions).indexOf(laptop.address()));

    assertThat(boss.delete(acme.path() + "/sessions/" + id)).hasStatus(204);

    assertRefusedEverywhere(laptop, 401, "unauthenticated");
    assertThat(phone.get("/")).cameFrom(acme.app());
    assertThat(boss.delete(acme.path() + "/sessions/" + id)).isProblem(404, "not_found");
  }

  @Test
  void aSignOutOnOneGatewayHoldsOnTheOther() {
    Client laptop = inUse(alice.signInRemembered());

    laptop.copy().signOut().expect(204);

    assertRefusedEverywhere(laptop, 401, "unauthenticated");
  }

  @Test
  void endingAllSessionsAlsoForgetsDevicesThatHaveNone() {
    acme.change("{sessions: {idleTimeout: '1s'}}");
    Client laptop = alice.signInRemembered();
    eventually(() -> assertThat(acme.sessions()).isEmpty());

    delete(acme.path() + "/sessions");

    assertRefusedEverywhere(laptop, 401, "unauthenticated");
  }

  @Test
  void aChangeThatTouchesNoRightsEndsNothing() {
    Client laptop = inUse(alice.signIn());

    alice.change("{email: 'alice@acme.example', roles: ['billing']}");
    acme.change("{name: 'Acme Ltd'}");

    assertThat(laptop.get("/")).cameFrom(acme.app());
  }

  @Test
  void aDisabledUserIsToldSoOnlyAfterTheRightPassword() {
    Client laptop = alice.signInRemembered();
    alice.change("{status: 'disabled'}");

    assertThat(alice.typingPassword("not her password").trySignIn())
        .isProblem(401, "bad_credentials");
    assertThat(alice.trySignIn()).isProblem(401, "account_disabled");

    alice.change("{status: 'active'}");
    assertRefusedEverywhere(laptop, 401, "unauthenticated");
    assertThat(alice.trySignIn()).hasStatus(200);
  }

  @Test
  void afterAResetOnlyTheNewPasswordWorks() {
    alice.change("{password: 'a new long password'}");

    assertThat(alice.trySignIn()).isProblem(401, "bad_credentials");
    assertThat(alice.typingPassword("a new long password").trySignIn()).hasStatus(200);
  }

  @Test
  void disablingWinsAgainstSignInsThatAreUnderWay() {
    List<Client> devices =
        inParallel(
            7,
            i -> {
              Client device = deployment.newClient().via(deployment.gateways().get(i % 2));
              if (i == 0) {
                alice.change("{status: 'disabled'}");
              } else {
                assertThat(device.signInRemembered(alice).status()).isIn(200, 401, 429);
              }
              return device;
            });

    devices.forEach(device -> assertRefusedEverywhere(device, 401, "unauthenticated"));
    assertThat(acme.sessions()).isEmpty();
    assertThat(acme.rememberedDevices()).isZero();
  }

  @Test
  void aUserCreatedAgainUnderTheSameNameInheritsNothing() {
    Client laptop = inUse(alice.signInRemembered());
    delete(alice.path());

    User successor = acme.addUser("alice");

    assertThat(successor.id()).isNotEqualTo(alice.id());
    assertRefusedEverywhere(laptop, 401, "unauthenticated");
    assertThat(alice.trySignIn()).isProblem(401, "bad_credentials");
    assertThat(successor.trySignIn()).hasStatus(200).hasJson("/roles", "[]");
  }

  @Test
  void suspensionShutsEveryoneOutAndLiftingItBringsNoSessionBack() {
    Client laptop = inUse(alice.signInRemembered());

    acme.change("{status: 'suspended'}");

    assertRefusedEverywhere(laptop, 403, "tenant_suspended");
    assertThat(alice.trySignIn()).isProblem(403, "tenant_suspended");

    acme.change("{status: 'active'}");
    assertRefusedEverywhere(laptop, 401, "unauthenticated");
    assertThat(alice.signIn().get("/")).cameFrom(acme.app());
  }

  @Test
  void aDeletedTenantLeavesNothingToOneCreatedUnderItsId() {
    Client laptop = inUse(alice.signInRemembered());

    delete(acme.path());
    assertRefusedEverywhere(laptop, 401, "unauthenticated");

    Tenant successor = deployment.newTenant(acme.id());
    assertThat(admin.list(successor.path() + "/users")).isEmpty();
    successor.addUserWithPassword("alice", alice.password());
    assertRefusedEverywhere(laptop, 401, "unauthenticated");
    assertThat(successor.sessions()).isEmpty();
  }

  private void delete(String path) {
    admin.delete(path).expect(204);
  }

  /** Lets every gateway cache the session, which is what a revocation has to overcome. */
  private Client inUse(Client client) {
    deployment.gateways().forEach(gateway -> client.via(gateway).get("/").expect(200));
    return client;
  }

  private void assertRefusedEverywhere(Client client, int status, String code) {
    int reached = acme.app().received().size();
    for (Service gateway : deployment.gateways()) {
      assertThat(client.copy().via(gateway).get("/")).isProblem(status, code);
    }
    assertThat(client.copy().closeBrowser().get("/").status()).isIn(401, status);
    assertThat(acme.app().received()).hasSize(reached);
  }
}
