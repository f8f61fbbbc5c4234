package io.tenantgate.system.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.cookie.ClientCookieDecoder;
import io.netty.handler.codec.http.cookie.Cookie;
import java.net.URLDecoder;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.assertj.core.api.AssertProvider;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** An HTTP answer. AssertJ's {@code assertThat(response)} leads to {@link ResponseAssert}. */
public record Response(String request, int status, HttpHeaders headers, String body)
    implements AssertProvider<ResponseAssert> {

  @Override
  public ResponseAssert assertThat() {
    return new ResponseAssert(this);
  }

  /** For a step that must work before the test proper can go on. */
  public Response expect(int expectedStatus) {
    assertThat().hasStatus(expectedStatus);
    return this;
  }

  public JsonNode json() {
    return JsonMapper.shared().readTree(body);
  }

  /** The value at a JSON pointer such as {@code /routing/timeout}, which must exist. */
  public String text(String pointer) {
    return json().requiredAt(pointer).asString();
  }

  /** The items of one page of a list. */
  public List<JsonNode> items() {
    return expect(200).json().required("items").valueStream().toList();
  }

  public @Nullable String header(String name) {
    return headers.get(name);
  }

  /** A query parameter of the {@code Location} header, decoded once. */
  public Optional<String> redirectParameter(String name) {
    String[] parts = headers.get("Location", "").split("\\?", 2);
    return Arrays.stream(parts[parts.length - 1].split("&"))
        .filter(pair -> pair.startsWith(name + "="))
        .map(pair -> URLDecoder.decode(pair.substring(name.length() + 1), UTF_8))
        .findFirst();
  }

  public List<Cookie> setCookies() {
    return headers.getAll("Set-Cookie").stream().map(ClientCookieDecoder.LAX::decode).toList();
  }

  /** The last word on this cookie, which is the one that a browser keeps. */
  public Optional<Cookie> setCookie(String name) {
    return setCookies().stream().filter(each -> each.name().equals(name)).reduce((a, b) -> b);
  }

  @Override
  public String toString() {
    String start = body.substring(0, Math.min(body.length(), 600));
    return String.format(Locale.ROOT, "%s -> %d %s %s", request, status, headers.entries(), start);
  }
}
