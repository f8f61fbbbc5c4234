package io.tenantgate.auth.foundation.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.problem.ErrorCode;
import io.tenantgate.common.problem.Refusal;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ConnectionSharesTest {
  static final TenantId ACME = new TenantId("acme");

  @Test
  void aTenantThatHasUsedItsShareIsRefusedAndAnotherIsNot() {
    var shares = new ConnectionShares(2, Duration.ZERO);

    shares.within(
        ACME,
        () ->
            shares.within(
                ACME,
                () -> {
                  assertThatThrownBy(() -> shares.within(ACME, () -> "third"))
                      .isInstanceOfSatisfying(
                          Refusal.class,
                          refusal -> assertThat(refusal.code()).isEqualTo(ErrorCode.BUSY));
                  return assertThat(shares.within(new TenantId("globex"), () -> "other"))
                      .isEqualTo("other");
                }));

    assertThat(shares.within(ACME, () -> "later")).isEqualTo("later");
  }

  @Test
  void aHundredWaitAndTheNextIsRefusedAtOnce() throws InterruptedException {
    var shares = new ConnectionShares(1, Duration.ofHours(1));
    var release = new CompletableFuture<Boolean>();
    var refused = new CountDownLatch(1);
    var served = new AtomicInteger();
    List<Thread> callers =
        Stream.generate(
                () ->
                    new Thread(
                        () -> {
                          try {
                            shares.within(ACME, release::join);
                            served.incrementAndGet();
                          } catch (Refusal busy) {
                            refused.countDown();
                          }
                        }))
            .limit(102)
            .toList();

    callers.forEach(Thread::start);
    refused.await();
    release.complete(true);
    for (Thread caller : callers) {
      caller.join();
    }

    assertThat(served).hasValue(101);
  }
}
