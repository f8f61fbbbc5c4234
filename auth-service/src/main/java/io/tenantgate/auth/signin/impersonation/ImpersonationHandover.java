package io.tenantgate.auth.signin.impersonation;

import io.tenantgate.auth.foundation.settings.AuthSettings;
import io.tenantgate.common.format.Secrets;
import io.tenantgate.common.http.Origin;
import io.tenantgate.common.session.SessionCookie;
import io.tenantgate.common.store.RedisKeys;
import java.time.Duration;
import java.util.Optional;
import org.springframework.data.redis.core.StringRedisTemplate;
import org.springframework.stereotype.Component;

/**
 * Carries an impersonation from the platform's host name to the shared domain, for which that host
 * can set no cookie. The link works once, and the admin's own cookie is not transferred.
 */
@Component
class ImpersonationHandover {
  static final String PATH = "/auth/impersonation/enter";

  private static final Duration LIFETIME = Duration.ofMinutes(1);

  private final StringRedisTemplate redis;
  private final Origin shared;

  ImpersonationHandover(StringRedisTemplate redis, AuthSettings settings) {
    this.redis = redis;
    this.shared = settings.publicOrigin();
  }

  /** The session's cookie is derived from the link's code, so that neither is stored. */
  static SessionCookie cookieFor(SessionCookie code) {
    return new SessionCookie(code.tenant(), Secrets.mac(code.secret(), "impersonation"), null);
  }

  String offer(SessionCookie code) {
    redis.opsForValue().set(RedisKeys.handover(code.id()), "1", LIFETIME);
    return shared + PATH + "?code=" + code.value();
  }

  Optional<SessionCookie> take(String code) {
    return SessionCookie.parse(code)
        .filter(parsed -> Boolean.TRUE.equals(redis.delete(RedisKeys.handover(parsed.id()))))
        .map(ImpersonationHandover::cookieFor);
  }
}
