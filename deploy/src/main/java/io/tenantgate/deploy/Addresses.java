package io.tenantgate.deploy;

import java.net.URI;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * Where the user's settings have browsers and the admin API go. Ask only once the services have
 * started, and so accepted the settings.
 */
record Addresses(int port, Map<String, String> settings) {
  /** The first gateway, whatever the settings are. */
  String local() {
    return "http://localhost:" + port;
  }

  /** The only host name on which the admin token counts, if there is one. */
  Optional<String> adminHost() {
    return setting("ADMIN_HOST");
  }

  /** The last lines of a start. */
  String summary() {
    URI shared = URI.create(setting("PUBLIC_URL").orElse(local()).toLowerCase(Locale.ROOT));
    String origin = shared.getScheme() + "://" + shared.getAuthority();
    var lines = new StringBuilder();
    adminHost()
        .ifPresent(
            host ->
                lines
                    .append("The platform's console and API are only at ")
                    .append(origin.replace("//" + shared.getHost(), "//" + host))
                    .append("/auth/admin\n"));
    boolean direct = reachesGateway(shared);
    if (!direct) {
      lines.append(
          "Browsers must use "
              + origin
              + ". Have a proxy pass it to the address below, with its Host header.\n");
    }
    return lines + "Tenantgate is ready at " + (direct ? origin : local());
  }

  /** The gateway speaks http on loopback, to which browsers resolve every name under localhost. */
  private boolean reachesGateway(URI url) {
    return url.getScheme().equals("http")
        && (url.getPort() < 0 ? 80 : url.getPort()) == port
        && url.getHost().matches("(.+\\.)?localhost|127\\.0\\.0\\.1");
  }

  /** Spring Boot takes a variable in two spellings, and prefers the one without underscores. */
  private Optional<String> setting(String name) {
    return Optional.ofNullable(settings.get("TENANTGATE_" + name.replace("_", "")))
        .or(() -> Optional.ofNullable(settings.get("TENANTGATE_" + name)));
  }
}
