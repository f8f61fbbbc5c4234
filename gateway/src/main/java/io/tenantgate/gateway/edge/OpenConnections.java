package io.tenantgate.gateway.edge;

import io.tenantgate.common.http.Network;
import java.net.InetAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Counts client connections, in all and by address. An address with none takes no memory. */
final class OpenConnections {
  /** The limits, each with the name of its setting. */
  enum Limit {
    TOTAL("max-connections"),
    ADDRESS("max-connections-per-address");

    private final String setting;

    Limit(String setting) {
      this.setting = setting;
    }

    String setting() {
      return setting;
    }
  }

  private final int max;
  private final int maxPerAddress;
  private final List<Network> trustedProxies;
  private final Map<String, Integer> byAddress = new HashMap<>();
  private int total;

  OpenConnections(int max, int maxPerAddress, List<Network> trustedProxies) {
    this.max = max;
    this.maxPerAddress = maxPerAddress;
    this.trustedProxies = trustedProxies;
  }

  /** Counts the connection, or else returns the limit that it would exceed. */
  synchronized Optional<Limit> tryAdd(InetAddress peer) {
    if (total >= max) {
      return Optional.of(Limit.TOTAL);
    }
    if (isCountedByAddress(peer)) {
      String key = Network.clientKey(peer);
      if (byAddress.getOrDefault(key, 0) >= maxPerAddress) {
        return Optional.of(Limit.ADDRESS);
      }
      byAddress.merge(key, 1, Integer::sum);
    }
    total++;
    return Optional.empty();
  }

  /** Call once for each connection that was counted. */
  synchronized void remove(InetAddress peer) {
    total--;
    if (isCountedByAddress(peer)) {
      byAddress.computeIfPresent(
          Network.clientKey(peer), (key, count) -> count == 1 ? null : count - 1);
    }
  }

  synchronized int total() {
    return total;
  }

  /** A proxy's connections carry the requests of many clients. */
  private boolean isCountedByAddress(InetAddress peer) {
    return !Network.anyContains(trustedProxies, peer);
  }
}
