package io.tenantgate.common.format;

import java.util.List;
import java.util.Locale;
import java.util.ResourceBundle;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A reason for a refusal, not yet in any language: a key of {@code tenantgate/reasons.properties},
 * and the values for its {@code {0}} to {@code {9}}.
 */
public record Message(String key, List<String> arguments) {
  private static final String LITERAL = "";
  private static final Pattern PLACEHOLDER = Pattern.compile("\\{(\\d)}");

  public static Message of(String key, Object... arguments) {
    return new Message(key, Stream.of(arguments).map(String::valueOf).toList());
  }

  /** For a reason that only programs see, and that stays in English. */
  public static Message literal(String text) {
    return of(LITERAL, text);
  }

  public static ResourceBundle texts(Locale locale) {
    return ResourceBundle.getBundle(
        "tenantgate.reasons",
        locale,
        ResourceBundle.Control.getNoFallbackControl(ResourceBundle.Control.FORMAT_PROPERTIES));
  }

  public boolean isLiteral() {
    return key.equals(LITERAL);
  }

  public String in(Locale locale) {
    return isLiteral()
        ? arguments.get(0)
        : PLACEHOLDER
            .matcher(texts(locale).getString(key))
            .replaceAll(
                found -> Matcher.quoteReplacement(arguments.get(Integer.parseInt(found.group(1)))));
  }

  /** In English. */
  @Override
  public String toString() {
    return in(Locale.ROOT);
  }
}
