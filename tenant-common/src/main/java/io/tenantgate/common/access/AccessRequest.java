package io.tenantgate.common.access;

import java.net.InetAddress;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the decision needs to know of a request.
 *
 * @param overrides methods that the request asks to be treated as, by an override header
 * @param origin the calling page's origin if it is not our own; {@code "null"} if that is unknown
 */
public record AccessRequest(
    String method,
    List<String> overrides,
    RequestPath path,
    InetAddress client,
    boolean webSocket,
    @Nullable String origin) {

  private static final Set<String> SAFE = Set.of("GET", "HEAD", "OPTIONS");

  public static boolean isSafe(String method) {
    return SAFE.contains(method);
  }

  /** Whether the request can change something. */
  public boolean isUnsafe() {
    return webSocket || !isSafe(method) || !SAFE.containsAll(overrides);
  }
}
