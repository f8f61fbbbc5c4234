package io.tenantgate.gateway.session;

import io.tenantgate.common.problem.ErrorCode;
import io.tenantgate.common.problem.Refusal;
import io.tenantgate.common.store.Change;
import java.time.Duration;
import org.springframework.stereotype.Component;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import reactor.core.scheduler.Schedulers;

/**
 * The right to trust the cached sessions and the routing table. It is granted only once every
 * change announced before the asking has been applied, and a revoking call waits it out if need be.
 */
@Component
public final class Lease {
  /** Short of what the auth service waits for, in case the two clocks run at different speeds. */
  private static final long TRUSTED_NANOS = Change.LEASE.toNanos() * 95 / 100;

  private static final Duration PATIENCE = Duration.ofMillis(1500);

  private volatile long validUntil = System.nanoTime();
  private volatile boolean failing = true;
  private volatile Sinks.Empty<Void> news = Sinks.empty();

  public boolean isValid() {
    return System.nanoTime() - validUntil < 0;
  }

  /**
   * Completes under a valid lease. After a pause it waits for one; while Redis fails, it refuses.
   */
  public Mono<Void> held() {
    return isValid()
        ? Mono.empty()
        : awaited().timeout(PATIENCE, Mono.error(() -> Refusal.of(ErrorCode.STORE_UNAVAILABLE)));
  }

  /** Whether the lease ran out more than so long ago. */
  public boolean lapsedFor(Duration time) {
    return System.nanoTime() - validUntil > time.toNanos();
  }

  /**
   * Starts a new term.
   *
   * @param askedAt {@link System#nanoTime} from before the feed was read
   */
  public void grant(long askedAt) {
    validUntil = askedAt + TRUSTED_NANOS;
    announce(false);
  }

  public void fail() {
    announce(true);
  }

  public void giveUp() {
    validUntil = System.nanoTime();
    fail();
  }

  private void announce(boolean failed) {
    failing = failed;
    Sinks.Empty<Void> waiting = news;
    news = Sinks.empty();
    waiting.tryEmitEmpty();
  }

  private Mono<Void> awaited() {
    return Mono.defer(
        () -> {
          Sinks.Empty<Void> next = news;
          if (isValid()) {
            return Mono.empty();
          }
          // Off the feed's thread, which must not be made to run requests.
          return failing
              ? Mono.error(Refusal.of(ErrorCode.STORE_UNAVAILABLE))
              : next.asMono().publishOn(Schedulers.parallel()).then(awaited());
        });
  }
}
