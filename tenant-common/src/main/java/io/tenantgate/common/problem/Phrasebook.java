package io.tenantgate.common.problem;

import io.tenantgate.common.format.Message;
import java.util.Locale;
import java.util.Map;
import java.util.ResourceBundle;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Finds the key of a reason that a program written for release 0.1.0 gives in English. */
final class Phrasebook {
  private static final ResourceBundle ENGLISH = Message.texts(Locale.ROOT);

  private static final Map<String, Pattern> PHRASES =
      new TreeMap<>(
          ENGLISH.keySet().stream()
              .collect(
                  Collectors.toMap(
                      key -> key,
                      key ->
                          Pattern.compile(
                              Pattern.quote(ENGLISH.getString(key))
                                  .replaceAll("\\{\\d}", "\\\\E(.+?)\\\\Q")))));

  private Phrasebook() {}

  static Message find(String english) {
    for (var phrase : PHRASES.entrySet()) {
      Matcher match = phrase.getValue().matcher(english);
      if (match.matches()) {
        return Message.of(
            phrase.getKey(),
            IntStream.rangeClosed(1, match.groupCount()).mapToObj(match::group).toArray());
      }
    }
    return Message.literal(english);
  }
}
