package io.tenantgate.gateway.exchange;

/** A request's method, and its path and query exactly as sent. */
public record RequestLine(String method, String target) {
  public String path() {
    int query = target.indexOf('?');
    return query < 0 ? target : target.substring(0, query);
  }

  /** Whether the path is Tenantgate's, and not the application's. */
  public boolean isOurs() {
    return target.startsWith("/auth/");
  }
}
