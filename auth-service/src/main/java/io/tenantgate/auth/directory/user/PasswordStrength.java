package io.tenantgate.auth.directory.user;

import com.nulabinc.zxcvbn.Zxcvbn;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.springframework.util.function.SingletonSupplier;

/** Detects common passwords, and patterns such as repeats, dates and keyboard rows, by zxcvbn. */
final class PasswordStrength {
  /** zxcvbn's estimate for eight random characters, so that every allowed length can pass. */
  private static final double LEAST_GUESSES = 1e8;

  /** The estimate's cost grows steeply with length, so a long password is judged by its parts. */
  private static final int PART = 48;

  /** Its word lists are read when the first password is chosen. */
  private static final Supplier<Zxcvbn> ESTIMATOR = SingletonSupplier.of(() -> new Zxcvbn());

  private PasswordStrength() {}

  /** The context holds names that anyone would try, such as the user's and the tenant's. */
  static boolean is(String password, List<String> context) {
    List<String> known =
        Stream.concat(Stream.of("tenantgate"), context.stream())
            .flatMap(name -> Stream.concat(Stream.of(name), Stream.of(name.split("[\\s@._-]+", 8))))
            .filter(word -> !word.isEmpty())
            .toList();
    int last = Math.max(0, password.length() - PART);
    return IntStream.of(0, last, last / 2)
        .distinct()
        .mapToObj(from -> password.substring(from, Math.min(password.length(), from + PART)))
        .allMatch(part -> ESTIMATOR.get().measure(part, known).getGuesses() < LEAST_GUESSES);
  }
}
