package io.tenantgate.auth.foundation.availability;

import io.tenantgate.common.store.InternalApi;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Duration;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.stereotype.Component;
import org.springframework.web.filter.OncePerRequestFilter;

/** Responds to heartbeats, and drops requests that their gateway gave up on long ago. */
@Component
@Order(Ordered.HIGHEST_PRECEDENCE + 5)
final class HeartbeatFilter extends OncePerRequestFilter {
  private static final Logger LOG = LoggerFactory.getLogger(HeartbeatFilter.class);

  /**
   * Well within the remember-me grace period. A service that resumes after a freeze finds old
   * requests in its sockets: a write would undo later ones, and a restore would look like token
   * theft.
   */
  private static final Duration STALE = Duration.ofSeconds(15);

  private final MonitoredDatabase database;
  private final MonitoredRedis redis;
  private final Clock clock;

  HeartbeatFilter(DataSource database, MonitoredRedis redis, Clock clock) throws SQLException {
    this.database = database.unwrap(MonitoredDatabase.class);
    this.redis = redis;
    this.clock = clock;
  }

  @Override
  protected void doFilterInternal(
      HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    if (request.getRequestURI().equals(InternalApi.PULSE)) {
      response.setStatus(database.isAway() || redis.isAway() ? 503 : 204);
    } else if (isStale(request.getHeader(InternalApi.SENT_AT))) {
      LOG.warn("Dropped a request that a gateway sent over {} seconds ago", STALE.toSeconds());
      response.setStatus(503);
    } else {
      redis.beginRequest();
      try {
        chain.doFilter(request, response);
      } finally {
        redis.endRequest();
      }
    }
  }

  private boolean isStale(@Nullable String sentAt) {
    return sentAt != null
        && sentAt.matches("[0-9]{1,18}")
        && clock.millis() - Long.parseLong(sentAt) > STALE.toMillis();
  }
}
