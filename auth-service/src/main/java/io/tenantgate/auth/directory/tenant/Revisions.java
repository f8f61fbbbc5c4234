package io.tenantgate.auth.directory.tenant;

import io.tenantgate.auth.foundation.store.ChangeFeed;
import io.tenantgate.auth.foundation.store.RedisNodes;
import io.tenantgate.auth.foundation.store.RowLocks;
import io.tenantgate.auth.foundation.store.Transactions;
import io.tenantgate.common.store.Change;
import java.util.function.LongFunction;
import org.springframework.stereotype.Component;

/**
 * All changes to tenants and pools go through here. They are ordered, logged, and in effect when
 * the call returns.
 */
@Component
public final class Revisions {
  private static final int LOGGED = 1000;

  private final RevisionRepository rows;
  private final Transactions transactions;
  private final RoutingPublisher publisher;
  private final ChangeFeed feed;
  private final RedisNodes nodes;

  Revisions(
      RevisionRepository rows,
      Transactions transactions,
      RoutingPublisher publisher,
      ChangeFeed feed,
      RedisNodes nodes) {
    this.nodes = nodes;
    this.rows = rows;
    this.transactions = transactions;
    this.publisher = publisher;
    this.feed = feed;
  }

  /** Runs the write with its revision number, then waits until every gateway has the result. */
  public <T> T change(Change.Kind kind, String name, LongFunction<T> write) {
    // If Redis is known to be down, refuse before anything is written.
    publisher.revision();
    T result =
        transactions.get(
            () -> {
              rows.raise();
              RowLocks.lockedRevision();
              long revision = rows.current();
              T written = write.apply(revision);
              rows.log(revision, kind.name(), name);
              rows.forgetThrough(revision - LOGGED);
              return written;
            });
    nodes.requireMaster();
    feed.awaitGateways(publisher.catchUp());
    return result;
  }
}
