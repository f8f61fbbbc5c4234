package io.tenantgate.common.problem;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.core.io.ClassPathResource;

/**
 * Translates the reasons that value types give. Those types know nothing of languages, so a reason
 * is found by its English wording, in which {@code {0}} to {@code {3}} stand for what varies. One
 * that is not listed stays English.
 */
final class Phrasebook {
  private static final Pattern PLACE = Pattern.compile("\\{(\\d)}");

  static final Phrasebook CHINESE = new Phrasebook("tenantgate/reasons_zh_CN.tsv");

  private record Phrase(Pattern english, String translation) {}

  private final List<Phrase> phrases;

  private Phrasebook(String resource) {
    try {
      phrases =
          new ClassPathResource(resource)
              .getContentAsString(UTF_8)
              .lines()
              .map(line -> line.split("\t", 2))
              .map(
                  pair ->
                      new Phrase(
                          Pattern.compile(
                              PLACE.matcher(Pattern.quote(pair[0])).replaceAll("\\\\E(.+?)\\\\Q")),
                          pair[1]))
              .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  String translate(String english) {
    for (Phrase phrase : phrases) {
      Matcher match = phrase.english.matcher(english);
      if (match.matches()) {
        return PLACE
            .matcher(phrase.translation)
            .replaceAll(
                place ->
                    Matcher.quoteReplacement(match.group(Integer.parseInt(place.group(1)) + 1)));
      }
    }
    return english;
  }
}
