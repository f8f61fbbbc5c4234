package io.tenantgate.gateway.edge;

import static java.util.Objects.requireNonNullElse;

import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.problem.ErrorCode;
import io.tenantgate.common.problem.Refusal;
import io.tenantgate.gateway.exchange.Call;
import io.tenantgate.gateway.exchange.Calls;
import io.tenantgate.gateway.exchange.IssuerRequests;
import io.tenantgate.gateway.table.RoutingTable;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.ApplicationContext;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.stereotype.Component;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Mono;

/** Begins every call, answers what needs no tenant, and turns every failure into an answer. */
@Component
@Order(Ordered.HIGHEST_PRECEDENCE)
final class EdgeFilter implements WebFilter {
  static final int MAX_HEAD_BYTES = 32 * 1024;

  private static final Logger LOG = LoggerFactory.getLogger(EdgeFilter.class);

  private final ApplicationContext context;
  private final Calls calls;
  private final RoutingTable table;
  private final AccessLog log;
  private final RequestMetrics metrics;

  EdgeFilter(
      ApplicationContext context,
      Calls calls,
      RoutingTable table,
      AccessLog log,
      RequestMetrics metrics) {
    this.context = context;
    this.calls = calls;
    this.table = table;
    this.log = log;
    this.metrics = metrics;
  }

  @Override
  public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
    if (!context.equals(exchange.getApplicationContext())) {
      // The management port, whose context inherits this filter.
      return chain.filter(exchange);
    }
    Call call = calls.begin(exchange);
    return Mono.defer(() -> answer(call, exchange, chain))
        .onErrorResume(failure -> fail(call, failure))
        .doFinally(
            signal -> {
              // 499, as in nginx: the client left before there was an answer.
              int status = call.response().hasSentHeaders() ? call.response().status().code() : 499;
              metrics.record(call, status);
              log.record(call, status);
            });
  }

  private Mono<Void> answer(Call call, ServerWebExchange exchange, WebFilterChain chain) {
    if (headBytes(call) > MAX_HEAD_BYTES) {
      throw Refusal.headersTooLarge();
    }
    if (call.source().plainBehindProxy()) {
      return call.send(
          308,
          Map.of(
              "Location",
              calls.secureAddress(call.source().origin().authority(), call.line().target())),
          "");
    }
    IssuerRequests.resolveMetadata(call);
    String method = call.header("Access-Control-Request-Method");
    if (method != null && call.line().method().equals("OPTIONS") && call.header("Origin") != null) {
      return IssuerRequests.isFromOtherOrigin(call)
              && table.tenantsListing(requireNonNullElse(call.header("Origin"), "")).isEmpty()
          ? chain.filter(IssuerRequests.routable(exchange))
          : preflight(call, method);
    }
    return chain.filter(exchange);
  }

  /**
   * A preflight has no cookies, so any tenant's origin passes; the request itself is held to its
   * own.
   */
  private Mono<Void> preflight(Call call, String method) {
    String foreign = call.source().foreignOrigin();
    if (foreign != null) {
      Set<TenantId> listing = table.tenantsListing(foreign);
      TenantId hostTenant = call.source().hostTenant();
      if (hostTenant == null ? listing.isEmpty() : !listing.contains(hostTenant)) {
        throw Refusal.of(ErrorCode.CROSS_ORIGIN);
      }
    }
    call.allowOrigin();
    return call.send(
        204,
        Map.of(
            "Access-Control-Allow-Methods",
            method,
            "Access-Control-Allow-Headers",
            requireNonNullElse(call.header("Access-Control-Request-Headers"), ""),
            "Access-Control-Max-Age",
            "600"),
        "");
  }

  private Mono<Void> fail(Call call, Throwable failure) {
    if (call.response().hasSentHeaders()) {
      // Only a broken connection tells the client that the answer is incomplete.
      call.response()
          .withConnection(
              connection -> {
                if (connection.channel().isActive() && failure instanceof Refusal refusal) {
                  call.trace().refused(refusal.code());
                }
                var unused = connection.channel().close();
              });
      return Mono.empty();
    }
    if (!(failure instanceof Refusal)) {
      LOG.error("Request {} failed", call.source().requestId(), failure);
    }
    String foreign = call.source().foreignOrigin();
    if (foreign != null
        && call.trace().tenant() == null
        && !table.tenantsListing(foreign).isEmpty()
        && !isCrossOrigin(failure)) {
      // No tenant is known, and the page must be able to read that it should sign in.
      call.allowOrigin();
    }
    return call.refuse(
            failure instanceof Refusal refusal ? refusal : Refusal.of(ErrorCode.INTERNAL_ERROR))
        .onErrorComplete();
  }

  private static boolean isCrossOrigin(Throwable failure) {
    return failure instanceof Refusal refusal && refusal.code() == ErrorCode.CROSS_ORIGIN;
  }

  private static int headBytes(Call call) {
    int bytes = call.line().target().length();
    for (Iterator<Map.Entry<CharSequence, CharSequence>> headers =
            call.headers().iteratorCharSequence();
        headers.hasNext(); ) {
      Map.Entry<CharSequence, CharSequence> header = headers.next();
      bytes += header.getKey().length() + header.getValue().length() + 4;
    }
    return bytes;
  }
}
