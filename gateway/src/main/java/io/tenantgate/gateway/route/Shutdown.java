package io.tenantgate.gateway.route;

import org.springframework.context.SmartLifecycle;
import org.springframework.stereotype.Component;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/**
 * Tells open streams that the gateway is stopping. They would never finish by themselves, so the
 * server would wait out its grace period and then drop them without notice.
 */
@Component
final class Shutdown implements SmartLifecycle {
  private final Sinks.Empty<Void> begun = Sinks.empty();
  private volatile boolean running;

  /** Completes just before the server stops taking requests: the default phase stops first. */
  Mono<Void> begun() {
    return begun.asMono();
  }

  @Override
  public void start() {
    running = true;
  }

  @Override
  public void stop() {
    running = false;
    begun.tryEmitEmpty();
  }

  @Override
  public boolean isRunning() {
    return running;
  }
}
