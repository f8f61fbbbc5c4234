package io.tenantgate.common.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;
import java.util.Optional;
import org.springframework.util.StringUtils;

/** Percent-encoding of UTF-8 that URI decoders and form decoders read alike: no {@code +}. */
public final class Percent {
  private Percent() {}

  /** Leaves letters, digits and {@code -._*@} as they are. */
  public static String encode(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20").replace("%40", "@");
  }

  /** Empty where an escape is broken. */
  public static Optional<String> decode(String text) {
    try {
      return Optional.of(StringUtils.uriDecode(text, UTF_8));
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }
}
