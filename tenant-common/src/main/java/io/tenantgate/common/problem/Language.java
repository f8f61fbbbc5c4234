package io.tenantgate.common.problem;

import io.tenantgate.common.format.Message;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.ResourceBundle;
import org.jspecify.annotations.Nullable;

/** The languages of pages and messages. */
public enum Language {
  ENGLISH("en", Locale.ROOT),
  CHINESE("zh-CN", Locale.SIMPLIFIED_CHINESE);

  private final String tag;

  @SuppressWarnings("ImmutableEnumChecker") // A loaded bundle never changes.
  private final ResourceBundle texts;

  Language(String tag, Locale bundle) {
    this.tag = tag;
    this.texts =
        ResourceBundle.getBundle(
            "tenantgate.errors",
            bundle,
            ResourceBundle.Control.getNoFallbackControl(ResourceBundle.Control.FORMAT_PROPERTIES));
  }

  /** The language that was switched to, else the best one in {@code Accept-Language}. */
  public static Language choose(@Nullable String switchedTo, @Nullable String acceptLanguage) {
    return parse(switchedTo).or(() -> accepted(acceptLanguage)).orElse(ENGLISH);
  }

  public static Optional<Language> parse(@Nullable String tag) {
    String primary = tag == null ? "" : Locale.forLanguageTag(tag).getLanguage();
    return Arrays.stream(values())
        .filter(known -> known.locale().getLanguage().equals(primary))
        .findFirst();
  }

  private static Optional<Language> accepted(@Nullable String header) {
    if (header == null || header.length() > 256) {
      return Optional.empty();
    }
    try {
      return Locale.LanguageRange.parse(header).stream()
          .filter(range -> range.getWeight() > 0)
          .flatMap(range -> parse(range.getRange()).stream())
          .findFirst();
    } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
      return Optional.empty();
    }
  }

  public String tag() {
    return tag;
  }

  public Locale locale() {
    return Locale.forLanguageTag(tag);
  }

  public String text(Message message) {
    return message.isLiteral() ? translate(message.toString()) : message.in(locale());
  }

  /** For a reason that is given in English. Our own code passes a {@link Message}. */
  public String translate(String english) {
    return this == ENGLISH ? english : Phrasebook.find(english).in(locale());
  }

  public String text(String key) {
    return texts.getString(key);
  }
}
