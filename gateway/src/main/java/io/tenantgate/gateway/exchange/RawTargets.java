package io.tenantgate.gateway.exchange;

import static java.util.Objects.requireNonNullElse;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.HexFormat;
import java.util.regex.Pattern;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.reactor.netty.NettyRouteProvider;
import org.springframework.http.server.reactive.HttpHandler;
import org.springframework.http.server.reactive.ReactorHttpHandlerAdapter;
import org.springframework.stereotype.Component;
import reactor.netty.Connection;
import reactor.netty.http.server.HttpServerRequest;
import reactor.netty.http.server.HttpServerRoutes;

/**
 * Lets through the targets that browsers send and {@link java.net.URI} rejects, such as {@code
 * ?q={a|b}}. Spring would answer them with a bare 400, so it is given a placeholder.
 */
@Component
public final class RawTargets implements NettyRouteProvider {
  private static final Pattern ORDINARY =
      Pattern.compile("/(?:[\\w.~!$&'()*+,;=:@/?-]++|%\\p{XDigit}{2})*+");
  private static final Pattern ABSOLUTE_FORM = Pattern.compile("(?i)^https?://[^/?]*/?");
  private static final Pattern UNSENDABLE = Pattern.compile("[^!-~]");

  /** A request that shows a placeholder instead of its real target. */
  public interface Disguised {
    String realTarget();
  }

  private final ObjectProvider<HttpHandler> handler;

  RawTargets(ObjectProvider<HttpHandler> handler) {
    this.handler = handler;
  }

  static String of(HttpServerRequest request) {
    return request instanceof Disguised disguised ? disguised.realTarget() : request.uri();
  }

  /** Percent-encodes only the bytes that a request line may not hold. */
  public static String sendable(String target) {
    return UNSENDABLE
        .matcher(ABSOLUTE_FORM.matcher(target).replaceFirst("/"))
        .replaceAll(
            raw -> "%" + HexFormat.of().withUpperCase().toHexDigits((byte) raw.group().charAt(0)));
  }

  @Override
  public HttpServerRoutes apply(HttpServerRoutes routes) {
    return routes.route(
        request -> !ORDINARY.matcher(request.uri()).matches(),
        (request, response) ->
            new ReactorHttpHandlerAdapter(handler.getObject()).apply(disguise(request), response));
  }

  private static HttpServerRequest disguise(HttpServerRequest request) {
    String target = sendable(request.uri());
    return (HttpServerRequest)
        Proxy.newProxyInstance(
            RawTargets.class.getClassLoader(),
            new Class<?>[] {HttpServerRequest.class, Connection.class, Disguised.class},
            (proxy, method, arguments) -> {
              try {
                return switch (method.getName()) {
                  case "uri" -> "/";
                  case "realTarget" -> target;
                  default -> method.invoke(request, arguments);
                };
              } catch (InvocationTargetException e) {
                throw requireNonNullElse(e.getCause(), e);
              }
            });
  }
}
