package io.tenantgate.common.name;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import io.tenantgate.common.format.InvalidValue;
import java.text.Normalizer;
import java.util.Locale;
import java.util.Optional;

/** A username in its one normal form: trimmed, lower-cased and NFC. Accents count. */
public record Username(@JsonValue String value) {
  public static final int MAX_LENGTH = 254;

  @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
  public Username {
    value = normalize(value);
    int length = value.codePointCount(0, value.length());
    if (length < 1 || length > MAX_LENGTH) {
      throw new InvalidValue("length_range", 1, MAX_LENGTH);
    }
    PlainText.require(value);
  }

  public static Optional<Username> parse(String text) {
    try {
      return Optional.of(new Username(text));
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  /** Folds any text as usernames are folded, for searches. */
  public static String normalize(String text) {
    // Lower-casing can undo composition, so compose on both sides of it.
    String composed = Normalizer.normalize(text, Normalizer.Form.NFC).strip();
    return Normalizer.normalize(composed.toLowerCase(Locale.ROOT), Normalizer.Form.NFC);
  }

  @Override
  public String toString() {
    return value;
  }
}
