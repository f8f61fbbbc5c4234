package io.tenantgate.common.tenant;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.tenantgate.common.format.Span;

/**
 * How long a tenant's sessions last and how many a user may have. A zero {@code rememberMe} is off.
 */
public record SessionPolicy(
    Span idleTimeout, Span maxLifetime, Span rememberMe, int maxPerUser, OnLimit onLimit) {

  public static final SessionPolicy DEFAULT =
      new SessionPolicy(
          Span.parse("30m"), Span.parse("12h"), Span.parse("14d"), 100, OnLimit.EVICT_OLDEST);

  /** What a sign-in past the limit does. */
  public enum OnLimit {
    @JsonProperty("evict_oldest")
    EVICT_OLDEST,
    @JsonProperty("refuse")
    REFUSE
  }
}
