package io.tenantgate.gateway.route;

import static java.util.Objects.requireNonNull;

import io.tenantgate.common.access.AccessRequest;
import io.tenantgate.common.access.Decision;
import io.tenantgate.common.access.RequestPath;
import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.problem.ErrorCode;
import io.tenantgate.common.problem.Refusal;
import io.tenantgate.common.session.Identity;
import io.tenantgate.gateway.authentication.Identifier;
import io.tenantgate.gateway.exchange.Call;
import io.tenantgate.gateway.limit.RateLimits;
import io.tenantgate.gateway.pool.ServerPool;
import io.tenantgate.gateway.proxy.ProxyHeaders;
import io.tenantgate.gateway.session.Activity;
import io.tenantgate.gateway.session.HeldSession;
import io.tenantgate.gateway.session.Lease;
import io.tenantgate.gateway.session.SessionCache;
import io.tenantgate.gateway.table.RoutingTable;
import io.tenantgate.gateway.table.TenantEntry;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import org.springframework.util.StringUtils;
import reactor.core.publisher.Mono;

/** The story of a request up to its verdict. The proxy and forward-auth both ask here. */
@Component
final class Gate {
  private static final List<String> METHOD_OVERRIDES =
      List.of("x-http-method-override", "x-http-method", "x-method-override");

  /** A request that may go on. {@code session} is absent for a visitor on a public path. */
  record Passage(TenantEntry tenant, @Nullable HeldSession session, ServerPool pool) {}

  private final Lease lease;
  private final Identifier identifier;
  private final RoutingTable table;
  private final RateLimits rates;
  private final Activity activity;

  Gate(
      Lease lease, Identifier identifier, RoutingTable table, RateLimits rates, Activity activity) {
    this.lease = lease;
    this.identifier = identifier;
    this.table = table;
    this.rates = rates;
    this.activity = activity;
  }

  /** Fails with a {@link Refusal} if the request may not pass. */
  Mono<Passage> decide(Call call, boolean mayRestore) {
    AccessRequest request = describe(call);
    Mono<SessionCache.Lookup> caller = Mono.defer(() -> identifier.identify(call, mayRestore));
    return (lease.isValid() ? caller : lease.held().then(caller))
        .map(found -> apply(call, request, found))
        .onErrorResume(Refusal.class, refusal -> publicDespite(refusal, call, request))
        .flatMap(
            passage ->
                rates
                    .spend(passage.tenant.id(), passage.tenant.document().routing().rateLimit())
                    .thenReturn(passage))
        .flatMap(call::resume);
  }

  private Passage apply(Call call, AccessRequest request, SessionCache.Lookup found) {
    HeldSession session = found.session();
    Identity who = session == null ? null : session.identity();
    TenantId id = who != null ? who.tenant() : identifier.asked(call);
    TenantEntry tenant = id == null ? null : table.tenant(id);
    if (tenant == null) {
      throw Refusal.of(found.reason());
    }
    call.trace().identified(tenant.id(), who);
    if (request.origin() != null && tenant.document().cors().allows(request.origin())) {
      call.allowOrigin();
    }
    Decision decision = tenant.policy().decide(request, who);
    if (session != null && decision.reason() != ErrorCode.CROSS_ORIGIN) {
      activity.note(session);
    }
    if (decision instanceof Decision.Allow allow) {
      ServerPool pool = table.pool(allow.pool());
      if (pool == null) {
        throw Refusal.of(ErrorCode.NO_ROUTE);
      }
      return new Passage(tenant, session, pool);
    }
    ErrorCode reason =
        decision.reason() == ErrorCode.UNAUTHENTICATED
            ? found.reason()
            : requireNonNull(decision.reason());
    throw reason == ErrorCode.MAINTENANCE ? Refusal.retryAfter(reason, 60) : Refusal.of(reason);
  }

  /** A public path needs no session, so it is served to a visitor while the stores are away. */
  private Mono<Passage> publicDespite(Refusal refusal, Call call, AccessRequest request) {
    if (refusal.code() != ErrorCode.STORE_UNAVAILABLE) {
      return Mono.error(refusal);
    }
    return Mono.fromSupplier(() -> apply(call, request, SessionCache.Lookup.NONE))
        .onErrorMap(Refusal.class, notPublic -> refusal);
  }

  private static AccessRequest describe(Call call) {
    List<String> overrides = new ArrayList<>(0);
    for (Iterator<Map.Entry<CharSequence, CharSequence>> headers =
            call.headers().iteratorCharSequence();
        headers.hasNext(); ) {
      Map.Entry<CharSequence, CharSequence> header = headers.next();
      if (METHOD_OVERRIDES.contains(ProxyHeaders.canonical(header.getKey()))) {
        String methods = header.getValue().toString().toUpperCase(Locale.ROOT);
        overrides.addAll(List.of(StringUtils.tokenizeToStringArray(methods, ",")));
      }
    }
    return new AccessRequest(
        call.line().method(),
        overrides,
        RequestPath.parse(call.line().path()),
        call.source().client(),
        call.isWebSocket(),
        call.source().foreignOrigin());
  }
}
