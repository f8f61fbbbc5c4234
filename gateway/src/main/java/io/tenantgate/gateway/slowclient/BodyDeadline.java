package io.tenantgate.gateway.slowclient;

import io.netty.buffer.ByteBuf;
import io.netty.channel.EventLoop;
import io.tenantgate.common.problem.ErrorCode;
import io.tenantgate.common.problem.Refusal;
import io.tenantgate.gateway.settings.GatewaySettings.SlowClients;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Operators;
import reactor.core.publisher.Sinks;

/**
 * The time that a client has left to send its body. It counts down only while the gateway waits for
 * the client, not for a slow server. Each byte adds time, up to the initial amount, so a fast start
 * does not allow a long trickle afterwards.
 */
final class BodyDeadline {
  private final EventLoop loop;
  private final long fullNanos;
  private final int minRate;
  private final Sinks.Empty<Void> expiry = Sinks.unsafe().empty();
  private long leftNanos;
  private long since = System.nanoTime();
  private long demand;
  private boolean complete;
  private @Nullable Future<?> timer;

  BodyDeadline(EventLoop loop, SlowClients limits) {
    this.loop = loop;
    this.fullNanos = limits.timeout().toNanos();
    this.minRate = limits.minBodyRate();
    this.leftNanos = fullNanos;
  }

  Flux<ByteBuf> bound(Flux<ByteBuf> parts) {
    return parts
        .doOnRequest(this::asked)
        .doOnNext(part -> received(part.readableBytes()))
        .doOnComplete(this::completed)
        .takeUntilOther(expiry.asMono())
        .doFirst(this::schedule)
        .doFinally(signal -> stop());
  }

  synchronized boolean isWaiting() {
    return demand > 0 && !complete;
  }

  private synchronized void asked(long parts) {
    settle();
    demand = Operators.addCap(demand, parts);
  }

  private synchronized void received(int bytes) {
    settle();
    demand--;
    long earned = minRate == 0 ? fullNanos : TimeUnit.SECONDS.toNanos(bytes) / minRate;
    leftNanos = Math.min(fullNanos, leftNanos + earned);
  }

  private synchronized void completed() {
    complete = true;
  }

  private void settle() {
    long now = System.nanoTime();
    if (demand > 0) {
      leftNanos -= now - since;
    }
    since = now;
  }

  private synchronized void schedule() {
    // A minimum delay, or a tiny remainder would make the timer spin while a server is slow.
    timer = loop.schedule(this::check, Math.max(leftNanos, fullNanos / 16), TimeUnit.NANOSECONDS);
  }

  private void check() {
    if (isSpent()) {
      expiry.tryEmitError(Refusal.of(ErrorCode.REQUEST_TIMEOUT));
    }
  }

  private synchronized boolean isSpent() {
    settle();
    if (timer != null && leftNanos > 0) {
      schedule();
    }
    return leftNanos <= 0;
  }

  private synchronized void stop() {
    if (timer != null) {
      timer.cancel(false);
      timer = null;
    }
  }
}
