package io.tenantgate.gateway.slowclient;

import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOutboundBuffer;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.channel.ChannelPromise;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Closes a connection or an HTTP/2 stream whose client has stopped reading. Netty's {@code
 * WriteTimeoutHandler} sets a timer for every write, and would cut off a large WebSocket frame that
 * is being read. Here a write that completes at once sets no timer.
 */
final class SlowReaderGuard extends ChannelOutboundHandlerAdapter {
  static final String NAME = "tenantgate.unreadAnswers";
  private static final int LOOKS = 4;

  private final long intervalNanos;
  private long begun;
  private long finished;
  private final ChannelFutureListener onFinish = write -> finished++;
  private @Nullable Future<?> timer;

  SlowReaderGuard(Duration timeout) {
    intervalNanos = timeout.toNanos() / LOOKS;
  }

  @Override
  public void write(ChannelHandlerContext context, Object message, ChannelPromise promise) {
    begun++;
    var unused = context.write(message, promise.unvoid().addListener(onFinish));
  }

  @Override
  public void flush(ChannelHandlerContext context) {
    context.flush();
    if (timer == null && finished < begun && !context.isRemoved()) {
      lookLater(context, 0);
    }
  }

  @Override
  public void handlerRemoved(ChannelHandlerContext context) {
    if (timer != null) {
      timer.cancel(false);
    }
  }

  private void lookLater(ChannelHandlerContext context, int vainLooks) {
    long finishedBefore = finished;
    long sentBefore = sentOfCurrentWrite(context);
    Runnable look =
        () -> {
          timer = null;
          if (finished == begun) {
            return;
          }
          if (finished > finishedBefore || sentOfCurrentWrite(context) > sentBefore) {
            lookLater(context, 0);
          } else if (vainLooks + 1 < LOOKS) {
            lookLater(context, vainLooks + 1);
          } else {
            var unused = context.close();
          }
        };
    timer = context.executor().schedule(look, intervalNanos, TimeUnit.NANOSECONDS);
  }

  private static long sentOfCurrentWrite(ChannelHandlerContext context) {
    ChannelOutboundBuffer waiting = context.channel().unsafe().outboundBuffer();
    return waiting == null ? 0 : waiting.currentProgress();
  }
}
