package io.tenantgate.auth.guessing;

import io.tenantgate.auth.store.Script;
import io.tenantgate.common.problem.ErrorCode;
import io.tenantgate.common.problem.Refusal;
import io.tenantgate.common.store.RedisKeys;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import org.springframework.data.redis.core.StringRedisTemplate;
import org.springframework.stereotype.Component;

/** Limits how often something costly may be asked for, across all auth services. */
@Component
public class Quotas {
  private static final Script COUNT = new Script("count");

  /** So many in each window. */
  public record Quota(String name, int limit, Duration window) {}

  private final StringRedisTemplate redis;

  Quotas(StringRedisTemplate redis) {
    this.redis = redis;
  }

  /** Refuses as {@code rate_limited} once the address has used the quota up. */
  public void spend(Quota quota, InetAddress address) {
    List<String> answer =
        COUNT.run(
            redis,
            List.of(RedisKeys.quota(quota.name, Guesses.group(address))),
            quota.window.toMillis());
    if (Long.parseLong(answer.get(0)) > quota.limit) {
      throw Refusal.retryAfter(
          ErrorCode.RATE_LIMITED, (Long.parseLong(answer.get(1)) + 999) / 1000);
    }
  }
}
