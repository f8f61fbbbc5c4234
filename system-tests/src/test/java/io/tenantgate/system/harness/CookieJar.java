package io.tenantgate.system.harness;

import io.netty.handler.codec.http.cookie.Cookie;
import io.netty.handler.codec.http.cookie.CookieHeaderNames.SameSite;
import io.netty.handler.codec.http.cookie.DefaultCookie;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * A browser's cookies for one site, open to editing. They do not expire with time, so a test of a
 * lifetime proves that the server enforces it.
 */
public final class CookieJar {
  public static final String SESSION = "tg_session";
  public static final String REMEMBER = "tg_remember";
  public static final String TENANT = "tenantId";
  public static final String CSRF = "XSRF-TOKEN";

  private final Map<String, Cookie> cookies = new ConcurrentSkipListMap<>();

  public Optional<String> find(String name) {
    return Optional.ofNullable(cookies.get(name)).map(Cookie::value);
  }

  public String get(String name) {
    return find(name).orElseThrow(() -> new AssertionError("No " + name + " in: " + header()));
  }

  public void set(String name, String value) {
    cookies.put(name, new DefaultCookie(name, value));
  }

  public void remove(String name) {
    cookies.remove(name);
  }

  /** The value of a {@code Cookie} header. */
  public String header() {
    return header(cookie -> true);
  }

  /** The same for a request from another site. Only following a link brings Lax cookies. */
  String acrossSites(boolean link) {
    return header(
        cookie -> {
          SameSite sameSite = ((DefaultCookie) cookie).sameSite();
          return sameSite == SameSite.None || (link && sameSite != SameSite.Strict);
        });
  }

  void accept(Response response) {
    for (Cookie cookie : response.setCookies()) {
      if (isPersistent(cookie) && cookie.maxAge() <= 0) {
        cookies.remove(cookie.name());
      } else {
        cookies.put(cookie.name(), cookie);
      }
    }
  }

  void dropSessionCookies() {
    cookies.values().removeIf(cookie -> !isPersistent(cookie));
  }

  CookieJar copy() {
    var copy = new CookieJar();
    copy.cookies.putAll(cookies);
    return copy;
  }

  private String header(Predicate<Cookie> sent) {
    return cookies.values().stream()
        .filter(sent)
        .map(cookie -> cookie.name() + "=" + cookie.value())
        .collect(Collectors.joining("; "));
  }

  private static boolean isPersistent(Cookie cookie) {
    return cookie.maxAge() != Cookie.UNDEFINED_MAX_AGE;
  }
}
