package io.tenantgate.common.store;

import io.tenantgate.common.http.Origin;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * One gateway's view of the health of the pools' servers.
 *
 * @param down for each pool that has any, the servers to which it sends no requests
 */
public record HealthReport(long at, Map<String, List<Origin>> down) {
  /** An older report is from a gateway that is gone. */
  public static final Duration LIFETIME = Duration.ofSeconds(10);
}
