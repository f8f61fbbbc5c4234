package io.tenantgate.auth.session.rememberme;

import io.tenantgate.common.session.SessionId;
import io.tenantgate.common.store.RedisKeys;
import io.tenantgate.common.tenant.PublishedTenant;
import java.time.Duration;
import org.springframework.data.redis.core.StringRedisTemplate;
import org.springframework.stereotype.Component;

/**
 * Records whether a restored session's cookie has been used, which proves that a browser also
 * received the rotated token. Gateways record it too. Session activity cannot show this, since the
 * restoring request and clients' tokens also count as activity.
 */
@Component
public class CookieUses {
  private final StringRedisTemplate redis;

  CookieUses(StringRedisTemplate redis) {
    this.redis = redis;
  }

  /** The record outlasts the session, for as long as the device can be remembered. */
  public void note(SessionId id, PublishedTenant tenant) {
    Duration remembered = tenant.document().sessions().rememberMe().duration();
    if (!remembered.isZero()) {
      redis.opsForValue().setIfAbsent(RedisKeys.cookieUsed(id), "", remembered);
    }
  }

  public boolean isUsed(SessionId id) {
    return Boolean.TRUE.equals(redis.hasKey(RedisKeys.cookieUsed(id)));
  }

  public void forget(SessionId id) {
    redis.delete(RedisKeys.cookieUsed(id));
  }
}
