package io.tenantgate.gateway.session;

import io.tenantgate.common.session.SignInMethod;
import io.tenantgate.common.store.RedisKeys;
import io.tenantgate.gateway.table.RoutingTable;
import io.tenantgate.gateway.table.TenantEntry;
import java.time.Duration;
import org.springframework.data.redis.core.ReactiveStringRedisTemplate;
import org.springframework.stereotype.Component;
import reactor.core.publisher.Mono;

/**
 * Records that a restored session's cookie has been used. From then on, the device's previous
 * remember-me token indicates theft, not a browser that missed the rotation.
 */
@Component
public final class CookieUses {
  private final ReactiveStringRedisTemplate redis;
  private final RoutingTable table;

  CookieUses(ReactiveStringRedisTemplate redis, RoutingTable table) {
    this.redis = redis;
    this.table = table;
  }

  /** Writes once for each cached session, asynchronously. */
  public void note(CachedSession session) {
    if (session.identity().method() != SignInMethod.REMEMBER_ME
        || session.cookieNoted().getAndSet(true)) {
      return;
    }
    TenantEntry tenant = table.tenant(session.identity().tenant());
    Duration remembered =
        tenant == null
            ? Duration.ZERO
            : tenant.published().document().sessions().rememberMe().duration();
    if (!remembered.isZero()) {
      redis
          .opsForValue()
          .setIfAbsent(RedisKeys.cookieUsed(session.stored().id()), "", remembered)
          .onErrorResume(failure -> Mono.fromRunnable(() -> session.cookieNoted().set(false)))
          .subscribe();
    }
  }
}
