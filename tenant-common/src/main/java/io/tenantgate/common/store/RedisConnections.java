package io.tenantgate.common.store;

import io.lettuce.core.resource.NettyCustomizer;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Closes connections to Redis that are open but useless, so that the client makes new ones. A
 * firewall or a moved address can silence a connection, and TCP takes many minutes to notice.
 */
public final class RedisConnections implements NettyCustomizer {
  private static final Duration LATE = Duration.ofMillis(250);

  private static final Duration STUCK = Duration.ofSeconds(3);

  private final Set<Channel> open = ConcurrentHashMap.newKeySet();
  private final Duration silence;
  private final @Nullable Runnable askSentinels;
  private long workedAt = System.nanoTime();

  /**
   * @param silence how long a connection may leave a command unanswered
   * @param askSentinels drops the client's connections and its idea of the master; absent without
   *     Sentinel
   */
  RedisConnections(Duration silence, @Nullable Runnable askSentinels) {
    this.silence = silence;
    this.askSentinels = askSentinels;
  }

  @Override
  public void afterChannelInitialized(Channel channel) {
    open.add(channel);
    var unused = channel.closeFuture().addListener(closed -> open.remove(channel));
    channel.pipeline().addFirst(new SilenceTimeout());
  }

  /** For a master that has become a replica: its address may lead to the new master by now. */
  public void reopen() {
    if (askSentinels != null) {
      return;
    }
    for (Channel channel : open) {
      var unused = channel.close();
    }
  }

  public synchronized void noteSuccess() {
    workedAt = System.nanoTime();
  }

  /**
   * The client learns of a failover only from the Sentinels' announcement. One that it missed would
   * leave it with the old master for good, so after lasting failures it asks again.
   *
   * @return whether the connections were dropped
   */
  public synchronized boolean noteFailure() {
    if (askSentinels == null || System.nanoTime() - workedAt < STUCK.toNanos()) {
      return false;
    }
    askSentinels.run();
    workedAt = System.nanoTime();
    return true;
  }

  private final class SilenceTimeout extends ChannelDuplexHandler {
    private @Nullable Future<?> check;
    private boolean waiting;
    private long waitingSince;

    @Override
    public void write(ChannelHandlerContext context, Object message, ChannelPromise promise) {
      if (!waiting && message instanceof ByteBuf bytes && bytes.isReadable()) {
        waiting = true;
        waitingSince = System.nanoTime();
        if (check == null) {
          check(context);
        }
      }
      var unused = context.write(message, promise);
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
      waiting = false;
      context.fireChannelRead(message);
    }

    private void check(ChannelHandlerContext context) {
      long left = silence.toNanos() - (System.nanoTime() - waitingSince);
      check = null;
      if (left < -LATE.toNanos()) {
        // This process was paused, and the answer may be waiting unread.
        left = LATE.toNanos();
        waitingSince = System.nanoTime() + left - silence.toNanos();
      }
      if (waiting && left > 0) {
        check = context.executor().schedule(() -> check(context), left, TimeUnit.NANOSECONDS);
      } else if (waiting) {
        var unused = context.close();
      }
    }
  }
}
