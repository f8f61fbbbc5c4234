package io.tenantgate.auth.sso.cas;

import java.util.regex.Pattern;

/** Matches a CAS service URL against registered addresses. */
final class ServiceMatcher {
  private static final int MAX_LENGTH = 4096;

  /** What a browser or a server could read as path traversal out of the registered path. */
  private static final Pattern ESCAPE =
      Pattern.compile("(?i).*(/(\\.|%2e){1,2}(/|;|%2f|%5c|$)|\\\\|%2f(\\.|%2e){2}).*");

  private ServiceMatcher() {}

  /**
   * A service URL is the page that the user asked for, so an address that ends in a slash matches
   * everything under it, and any other only itself. The query is ignored.
   */
  static boolean covers(String registered, String service) {
    if (service.length() > MAX_LENGTH || !service.matches("[!-~]+")) {
      return false;
    }
    String base = withPath(registered);
    String wanted = withPath(service);
    return !ESCAPE.matcher(wanted).matches()
        && (base.endsWith("/") ? wanted.startsWith(base) : wanted.equals(base));
  }

  private static String withPath(String address) {
    String bare = address.replaceFirst("[?#].*", "");
    return bare.indexOf('/', bare.indexOf("//") + 2) < 0 ? bare + "/" : bare;
  }
}
