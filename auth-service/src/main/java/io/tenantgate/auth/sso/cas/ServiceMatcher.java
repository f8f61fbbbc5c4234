package io.tenantgate.auth.sso.cas;

import java.util.regex.Pattern;

/** Which registered address covers a CAS service. */
final class ServiceMatcher {
  private static final int MAX_LENGTH = 4096;

  /** What a browser or a server could read as a way out of the registered folder. */
  private static final Pattern ESCAPE =
      Pattern.compile("(?i).*(/(\\.|%2e){1,2}(/|;|%2f|%5c|$)|\\\\|%2f(\\.|%2e){2}).*");

  private ServiceMatcher() {}

  /**
   * A service is the page that someone wanted, so an address that ends in a slash covers all under
   * it, and any other covers itself. Either way the query is free.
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
