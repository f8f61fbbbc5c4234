package io.tenantgate.common.name;

import java.util.List;

/**
 * Letters whose lower case depends on the language or on the place in a word, so that one name has
 * several normal forms: İ becomes i with a combining dot, I is the capital of both i and ı, and Σ
 * of both σ and ς.
 */
public final class Spellings {
  private static final String DOTTED_I = "i\u0307";

  private Spellings() {}

  /** Equal for all spellings of a text that is in the normal form of {@link Username}. */
  public static String fold(String normal) {
    return normal.replace(DOTTED_I, "i").replace('ı', 'i').replace('ς', 'σ');
  }

  /** What folds to this character. */
  public static List<String> of(int folded) {
    return switch (folded) {
      case 'i' -> List.of("i", DOTTED_I, "ı");
      case 'σ' -> List.of("σ", "ς");
      default -> List.of(Character.toString(folded));
    };
  }
}
