package io.tenantgate.gateway.pool;

import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;

/**
 * Reactor Netty skips a 100 and takes any other interim answer, such as 103 Early Hints, for the
 * final one, which would then go to the connection's next request. So each is made a 100.
 */
@ChannelHandler.Sharable
final class InterimResponses extends ChannelInboundHandlerAdapter {
  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    if (message instanceof HttpResponse answer
        && answer.status().code() > 101
        && answer.status().code() < 200) {
      answer.setStatus(HttpResponseStatus.CONTINUE);
    }
    context.fireChannelRead(message);
  }
}
