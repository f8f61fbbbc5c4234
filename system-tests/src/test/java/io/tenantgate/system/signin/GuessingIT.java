package io.tenantgate.system.signin;

import static io.tenantgate.system.harness.Timing.eventually;
import static io.tenantgate.system.harness.Timing.inParallel;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Exclusive;
import io.tenantgate.system.harness.Response;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.ResourceLock;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Delays for those who guess, and none for those whom they guess at. */
@ResourceLock(Exclusive.SITES)
class GuessingIT {
  final Deployment deployment = Deployment.shared();
  final Tenant acme = deployment.newTenant();
  final User alice = acme.addUser("alice");

  @BeforeEach
  void withoutCaptchas() {
    acme.change("{signIn: {captcha: 'never'}}");
  }

  @ParameterizedTest
  @ValueSource(strings = {"alice", "nobody"})
  void delaysGrowWhetherOrNotTheNameExists(String name) {
    User guess = alice.typingUsername(name).typingPassword("wrong");
    for (int i = 0; i < 5; i++) {
      assertThat(guess.trySignIn()).isProblem(401, "bad_credentials");
    }
    assertThat(delay(guess.trySignIn())).isBetween(1, 2);

    eventually(() -> assertThat(guess.trySignIn()).isProblem(401, "bad_credentials"));

    assertThat(delay(guess.typingPassword(alice.password()).trySignIn())).isBetween(3, 4);
  }

  @Test
  void guessesInParallelLearnNoMoreThanGuessesInTurn() {
    List<Integer> statuses =
        inParallel(8, i -> alice.typingPassword("wrong " + i).trySignIn().status());

    assertThat(statuses).containsOnly(401, 429).filteredOn(status -> status == 401).hasSize(5);
  }

  @Test
  void signingInClearsTheCountAndIsNotItselfCounted() {
    for (int round = 0; round < 2; round++) {
      for (int i = 0; i < 4; i++) {
        alice.typingPassword("wrong").trySignIn().expect(401);
      }
      alice.trySignIn().expect(200);
    }
  }

  @Test
  void anAddressIsDelayedAfterAHundredFailures() {
    Client office = deployment.newClient();
    office.csrfToken();
    inParallel(
        3,
        thread ->
            IntStream.range(0, 33)
                .mapToObj(
                    i ->
                        office.signIn(alice.typingUsername("name-" + thread + "-" + i)).expect(401))
                .toList());
    Client colleague = office.copy();
    colleague.signIn(alice).expect(200);
    office.signIn(alice.typingUsername("the-hundredth")).expect(401);

    assertThat(delay(office.signIn(alice))).isBetween(1, 10);
    assertThat(colleague.signIn(alice)).hasStatus(200);
    assertThat(alice.trySignIn()).hasStatus(200);
  }

  @Test
  void aStrangerCannotLockOutAKnownDevice() {
    Client laptop = alice.signIn();
    laptop.signOut().expect(204);
    Client othersLaptop = acme.addUser("mallory").signIn();

    eventually(() -> alice.typingPassword("wrong").trySignIn().expect(429));

    assertThat(othersLaptop.signIn(alice)).isProblem(429, "too_many_attempts");
    assertThat(laptop.closeBrowser().signIn(alice)).hasStatus(200);
  }

  @Test
  void aKnownDeviceHasDelaysOfItsOwn() {
    Client laptop = alice.signIn();

    eventually(() -> laptop.signIn(alice.typingPassword("wrong")).expect(429));

    assertThat(alice.trySignIn()).hasStatus(200);
  }

  @Test
  void pastItsQueueHashingAnswersBusyAndCountsNoFailure() {
    Site site = Site.withParentDomain();
    List<Client> devices = Stream.generate(site::newClient).limit(12).toList();
    devices.forEach(Client::csrfToken);

    List<Response> answers = inParallel(12, i -> devices.get(i).signIn(alice));

    assertThat(answers)
        .anyMatch(answer -> answer.status() == 200)
        .filteredOn(answer -> answer.status() != 200)
        .isNotEmpty()
        .allSatisfy(answer -> assertThat(answer).isProblem(503, "busy"));
    assertThat(site.newClient().signIn(alice)).hasStatus(200);
  }

  private static int delay(Response refusal) {
    assertThat(refusal).isProblem(429, "too_many_attempts");
    return Integer.parseInt(requireNonNull(refusal.header("Retry-After")));
  }
}
