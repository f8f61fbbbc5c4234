package io.tenantgate.common.name;

import io.tenantgate.common.format.InvalidValue;

/** Text that stays one line of text in headers, logs, keys and UTF-8. */
public final class PlainText {
  private PlainText() {}

  public static String require(String text) {
    if (!text.codePoints().allMatch(PlainText::isPlain)) {
      throw new InvalidValue("control_characters");
    }
    return text;
  }

  /** Sanitises untrusted text, and truncates it to a number of characters. */
  public static String clip(String text, int maxLength) {
    StringBuilder clipped = new StringBuilder();
    text.codePoints().limit(maxLength).forEach(c -> clipped.appendCodePoint(isPlain(c) ? c : ' '));
    return clipped.toString();
  }

  private static boolean isPlain(int codePoint) {
    return switch (Character.getType(codePoint)) {
      case Character.CONTROL,
          Character.SURROGATE,
          Character.LINE_SEPARATOR,
          Character.PARAGRAPH_SEPARATOR ->
          false;
      default -> true;
    };
  }
}
