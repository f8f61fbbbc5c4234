package io.tenantgate.cli.api;

import io.tenantgate.cli.exit.Exit;
import io.tenantgate.cli.exit.Failure;
import io.tenantgate.common.http.Origin;

/** Where Tenantgate is, and the token to show there. */
public record Endpoint(Origin origin, String token) {
  public static Endpoint of(String url, String token) {
    // Neither value is quoted back: an address can hold a password too.
    Origin origin =
        Origin.parse(url.strip())
            .orElseThrow(
                () ->
                    new Failure(
                        Exit.USAGE,
                        "The address must be http://host[:port] or https://host[:port], without a path."));
    if (token.isBlank()) {
      throw new Failure(
          Exit.DENIED, "There is no token. Set TENANTGATE_ADMIN_TOKEN, or give --token-file.");
    }
    if (!token.strip().matches("[!-~]+")) {
      throw new Failure(Exit.DENIED, "The token must be one line of ASCII, without spaces.");
    }
    return new Endpoint(origin, token.strip());
  }

  /** Whether the token would cross a network unencrypted. */
  public boolean isExposed() {
    return !origin.isHttps() && !origin.host().matches("localhost|127(\\.\\d+){3}|\\[::1]");
  }

  @Override
  public String toString() {
    return origin.value();
  }
}
