package io.tenantgate.system.harness;

import java.net.URI;
import java.util.Locale;

/** The values of {@code Sec-Fetch-Site}, from the nearest to the farthest. */
public enum FetchSite {
  /** The person typed the address. Redirects do not change that. */
  NONE,
  SAME_ORIGIN,
  SAME_SITE,
  CROSS_SITE;

  public static FetchSite between(URI page, URI target) {
    if (!page.getScheme().equals(target.getScheme()) || !site(page).equals(site(target))) {
      return CROSS_SITE;
    }
    return page.getAuthority().equals(target.getAuthority()) ? SAME_ORIGIN : SAME_SITE;
  }

  /** A chain of redirects counts as far as its farthest step. */
  public FetchSite followedBy(FetchSite next) {
    return this == NONE || compareTo(next) > 0 ? this : next;
  }

  String header() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** The tests' host names all have a public suffix of one label. */
  private static String site(URI address) {
    String host = address.getHost();
    return host.matches("[\\d.]+") ? host : host.replaceFirst("^.*\\.(?=[^.]+\\.[^.]+$)", "");
  }
}
