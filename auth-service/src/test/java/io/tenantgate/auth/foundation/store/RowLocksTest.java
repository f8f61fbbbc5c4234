package io.tenantgate.auth.foundation.store;

import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.tenantgate.common.name.TenantId;
import org.junit.jupiter.api.Test;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.support.AbstractPlatformTransactionManager;
import org.springframework.transaction.support.DefaultTransactionStatus;

class RowLocksTest {
  static final TenantId ACME = new TenantId("acme");

  final Transactions transactions =
      new Transactions(
          new AbstractPlatformTransactionManager() {
            @Override
            protected Object doGetTransaction() {
              return new Object();
            }

            @Override
            protected void doBegin(Object transaction, TransactionDefinition definition) {}

            @Override
            protected void doCommit(DefaultTransactionStatus status) {}

            @Override
            protected void doRollback(DefaultTransactionStatus status) {}
          },
          20,
          1);

  @Test
  void aLockCountsForItsRowUntilItsTransactionEnds() {
    assertThatIllegalStateException()
        .isThrownBy(() -> RowLocks.lockedAccount(ACME, "a"))
        .withMessageContaining("transaction");
    transactions.run(
        ACME,
        () -> {
          RowLocks.lockedAccount(ACME, "a");
          RowLocks.requireAccount(ACME, "a");
          assertThatIllegalStateException().isThrownBy(() -> RowLocks.requireAccount(ACME, "b"));
          assertThatIllegalStateException()
              .isThrownBy(() -> RowLocks.requireAccount(new TenantId("globex"), "a"));
        });
    assertThatIllegalStateException()
        .isThrownBy(() -> transactions.run(ACME, () -> RowLocks.requireAccount(ACME, "a")))
        .withMessageContaining("acme/a");
  }
}
