package io.tenantgate.auth.foundation.store;

import static java.util.Objects.requireNonNull;

import java.util.function.Supplier;
import org.springframework.stereotype.Component;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;

/** Runs work in one MySQL transaction, joining the current one if there is one. */
@Component
public final class Transactions {
  private final TransactionTemplate writing;
  private final TransactionTemplate snapshot;

  Transactions(PlatformTransactionManager manager) {
    writing = new TransactionTemplate(manager);
    snapshot = new TransactionTemplate(manager);
    snapshot.setIsolationLevel(TransactionDefinition.ISOLATION_REPEATABLE_READ);
  }

  public <T> T get(Supplier<T> work) {
    return requireNonNull(writing.execute(status -> work.get()));
  }

  public void run(Runnable work) {
    writing.executeWithoutResult(status -> work.run());
  }

  /** Reads from one consistent snapshot. */
  public <T> T snapshot(Supplier<T> work) {
    return requireNonNull(snapshot.execute(status -> work.get()));
  }

  /**
   * Runs once the current transaction has committed and its locks are free; at once if there is
   * none.
   */
  public static void afterCommit(Runnable work) {
    if (!TransactionSynchronizationManager.isSynchronizationActive()) {
      work.run();
      return;
    }
    TransactionSynchronizationManager.registerSynchronization(
        new TransactionSynchronization() {
          @Override
          public void afterCommit() {
            work.run();
          }
        });
  }

  /** Runs if the current transaction does not commit. */
  public static void afterRollback(Runnable work) {
    TransactionSynchronizationManager.registerSynchronization(
        new TransactionSynchronization() {
          @Override
          public void afterCompletion(int status) {
            if (status == STATUS_ROLLED_BACK) {
              work.run();
            }
          }
        });
  }
}
