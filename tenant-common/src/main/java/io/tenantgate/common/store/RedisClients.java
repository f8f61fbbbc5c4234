package io.tenantgate.common.store;

import io.lettuce.core.ClientOptions;
import io.lettuce.core.TimeoutOptions;
import io.lettuce.core.cluster.ClusterClientOptions;
import io.lettuce.core.cluster.ClusterTopologyRefreshOptions;
import io.lettuce.core.resource.ClientResources;
import io.lettuce.core.resource.Delay;
import java.time.Duration;

/** How both services' Redis clients behave when Redis does not. */
public final class RedisClients {
  private RedisClients() {}

  /** Reconnects at a steady pace: the default backs off for up to 30 seconds after an outage. */
  public static void reconnectPromptly(ClientResources.Builder resources) {
    resources.reconnectDelay(Delay.constant(Duration.ofMillis(200)));
  }

  /** A command that was refused with a 503 must not be queued, to run when Redis is back. */
  public static void failFast(ClientOptions.Builder options) {
    if (!(options instanceof ClusterClientOptions.Builder cluster)) {
      options.disconnectedBehavior(ClientOptions.DisconnectedBehavior.REJECT_COMMANDS);
      return;
    }
    // Lettuce connects to a node with its first command there, and would reject that command too.
    // So here commands do wait, but only until their timeout, after which they are never sent.
    cluster
        .timeoutOptions(TimeoutOptions.enabled())
        .requestQueueSize(20_000)
        .topologyRefreshOptions(
            ClusterTopologyRefreshOptions.builder()
                .enablePeriodicRefresh(Duration.ofSeconds(30))
                .adaptiveRefreshTriggersTimeout(Duration.ofSeconds(1))
                .build());
  }
}
