package io.tenantgate.gateway.session;

import io.tenantgate.common.session.SessionId;
import java.time.Duration;
import org.springframework.stereotype.Component;
import reactor.core.publisher.Mono;

/** Tells a WebSocket or a long response when its session is over, for whatever reason. */
@Component
public final class SessionWatch {
  private static final Duration INTERVAL = Duration.ofMillis(200);

  /**
   * How long a stream survives an expired lease. A revocation may return once the lease expires,
   * and the stream must then close within a second.
   */
  private static final Duration DOUBT = Duration.ofMillis(600);

  private final SessionCache cache;
  private final Lease lease;

  SessionWatch(SessionCache cache, Lease lease) {
    this.cache = cache;
    this.lease = lease;
  }

  /** Emits when the session has ended, or when the gateway can no longer tell. */
  public Mono<Boolean> ended(SessionId id) {
    return Mono.delay(INTERVAL)
        .then(Mono.defer(() -> isOver(id)))
        .repeat()
        .filter(over -> over)
        .next();
  }

  private Mono<Boolean> isOver(SessionId id) {
    if (!lease.isValid()) {
      return Mono.just(lease.lapsedFor(DOUBT));
    }
    return cache.find(id).map(lookup -> lookup.session() == null).onErrorReturn(true);
  }
}
