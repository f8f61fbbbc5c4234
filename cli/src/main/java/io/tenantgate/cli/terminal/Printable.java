package io.tenantgate.cli.terminal;

import java.util.Locale;
import java.util.regex.Pattern;

/**
 * Keeps text from acting on a terminal. Usernames and user agents are written by strangers, and a
 * control character in one could hide rows, forge others or set the clipboard.
 */
public final class Printable {
  private static final String ACTIVE =
      "\\p{Cc}\\p{Zl}\\p{Zp}\\x{061C}\\x{200E}\\x{200F}\\x{202A}-\\x{202E}\\x{2066}-\\x{2069}";
  private static final Pattern IN_LINE = Pattern.compile("[" + ACTIVE + "]");
  private static final Pattern IN_DOCUMENT = Pattern.compile("(?!\r?\n)[" + ACTIVE + "]");

  private Printable() {}

  public static String line(String text) {
    return escape(IN_LINE, text);
  }

  /** Keeps line ends. The escapes mean the same characters in JSON and in quoted YAML. */
  public static String document(String text) {
    return escape(IN_DOCUMENT, text);
  }

  /** The columns that the text takes: two for East Asian letters and emoji, none for marks. */
  static int width(String text) {
    return text.codePoints().map(Printable::width).sum();
  }

  private static int width(int c) {
    int type = Character.getType(c);
    if (type == Character.NON_SPACING_MARK
        || type == Character.ENCLOSING_MARK
        || type == Character.FORMAT) {
      return 0;
    }
    boolean wide =
        (c >= 0x1100 && c <= 0x115F)
            || (c >= 0x2E80 && c <= 0xA4CF)
            || (c >= 0xAC00 && c <= 0xD7A3)
            || (c >= 0xF900 && c <= 0xFAFF)
            || (c >= 0xFF01 && c <= 0xFF60)
            || (c >= 0x1F300 && c <= 0x1FAFF)
            || (c >= 0x20000 && c <= 0x3FFFD);
    return wide ? 2 : 1;
  }

  private static String escape(Pattern active, String text) {
    return active
        .matcher(text)
        .replaceAll(
            found -> String.format(Locale.ROOT, "\\\\u%04x", (int) found.group().charAt(0)));
  }
}
