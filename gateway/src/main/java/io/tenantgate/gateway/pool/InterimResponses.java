package io.tenantgate.gateway.pool;

import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;

/**
 * Reactor Netty skips a 100 but treats any other interim response, such as 103 Early Hints, as
 * final. The real response would then go to the connection's next request, so each is changed to a
 * 100.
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
