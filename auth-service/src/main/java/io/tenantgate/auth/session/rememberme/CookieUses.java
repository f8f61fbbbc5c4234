package io.tenantgate.auth.session.rememberme;

import io.tenantgate.common.session.SessionId;
import io.tenantgate.common.store.RedisKeys;
import io.tenantgate.common.tenant.PublishedTenant;
import java.time.Duration;
import org.springframework.data.redis.core.StringRedisTemplate;
import org.springframework.stereotype.Component;

/**
 * Knows whether the cookie of a restored session has come back, which proves that some browser got
 * the rotated token too. Gateways note it as well. A session's activity would not tell: the request
 * that restores it and its applications' tokens count there.
 */
@Component
public class CookieUses {
  private final StringRedisTemplate redis;

  CookieUses(StringRedisTemplate redis) {
    this.redis = redis;
  }

  /** The note outlasts the session, for as long as the device can. */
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
