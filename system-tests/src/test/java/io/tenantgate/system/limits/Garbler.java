package io.tenantgate.system.limits;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** Seeded bad text: good values damaged, and pieces that parsers are known to trip over. */
final class Garbler {
  private static final List<String> PIECES =
      List.of(
          "",
          " ",
          ".",
          "..",
          "/",
          "//",
          "\\",
          ";",
          ",",
          "=",
          "\"",
          "'",
          "%",
          "%00",
          "%0d%0a",
          "%2e",
          "%2f",
          "%5c",
          "%25",
          "%ff",
          "%c0%ae",
          "%u002e",
          "?",
          "#",
          "&",
          "@",
          ":",
          "*",
          "{",
          "}",
          "[",
          "]",
          "{0}",
          "${x}",
          "<b>",
          "|",
          "\t",
          "\0",
          "\177",
          "é",
          "İ",
          "ß",
          "字",
          "😀",
          "\u202e",
          "\ufeff",
          "\uff0f",
          "\u2028",
          "-1",
          "0",
          "1e999",
          "99999999999999999999",
          "null",
          "a",
          "A",
          "x".repeat(300));

  private final Random random;

  Garbler(long seed) {
    random = new Random(seed);
  }

  <T> T oneOf(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  String noise() {
    return Stream.generate(() -> oneOf(PIECES)).limit(1 + random.nextInt(4)).collect(joining());
  }

  /** Never the same as what it was given. */
  String damage(String good) {
    int from = random.nextInt(good.length() + 1);
    int to = oneOf(List.of(from, Math.min(from + 1, good.length()), good.length()));
    String damaged = good.substring(0, from) + noise() + good.substring(to);
    return damaged.equals(good) ? damage(good) : damaged;
  }
}
