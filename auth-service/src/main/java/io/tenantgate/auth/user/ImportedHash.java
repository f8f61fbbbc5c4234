package io.tenantgate.auth.user;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.security.crypto.argon2.Argon2PasswordEncoder;
import org.springframework.security.crypto.bcrypt.BCryptPasswordEncoder;

/**
 * Password hashes made elsewhere. Their cost is bounded on the way in, since anyone can make the
 * service compute one by trying to sign in.
 */
public final class ImportedHash {
  private static final int MAX_LENGTH = 512;
  private static final int MAX_BCRYPT_COST = 15;
  private static final int MAX_MEMORY_KIB = 65_536;
  private static final int MAX_PASSES = 10;

  private static final Pattern SPRING_ID =
      Pattern.compile("^\\{(bcrypt|argon2(@SpringSecurity_v5_8)?)}");
  private static final Pattern BCRYPT = Pattern.compile("\\$2[aby]\\$(\\d\\d)\\$[./A-Za-z0-9]{53}");
  private static final Pattern ARGON2 =
      Pattern.compile(
          "\\$argon2(?:id|i|d)\\$v=(?:16|19)\\$m=(\\d{1,9}),t=(\\d{1,9}),p=(\\d{1,2})\\$[A-Za-z0-9+/]{11,}\\$[A-Za-z0-9+/]{22,}");

  private ImportedHash() {}

  /** The hash as it is stored, or the reason why it cannot be. */
  public static String parse(String text) {
    String hash = SPRING_ID.matcher(text.strip()).replaceFirst("");
    Matcher bcrypt = BCRYPT.matcher(hash);
    Matcher argon2 = ARGON2.matcher(hash);
    if (bcrypt.matches()) {
      within("bcrypt cost", bcrypt.group(1), 4, MAX_BCRYPT_COST);
    } else if (hash.length() <= MAX_LENGTH && argon2.matches()) {
      within("Argon2 memory in KiB", argon2.group(1), 8, MAX_MEMORY_KIB);
      within("Argon2 passes", argon2.group(2), 1, MAX_PASSES);
      within("Argon2 lanes", argon2.group(3), 1, 16);
    } else {
      throw new IllegalArgumentException("must be a bcrypt or Argon2 hash");
    }
    return hash;
  }

  static boolean matches(String password, String hash) {
    // Checking reads the parameters from the hash, so the encoders' own do not matter.
    return hash.startsWith("$argon2")
        ? Argon2PasswordEncoder.defaultsForSpringSecurity_v5_8().matches(password, hash)
        : new BCryptPasswordEncoder().matches(password, hash);
  }

  private static void within(String what, String digits, int least, int most) {
    int value = Integer.parseInt(digits);
    if (value < least || value > most) {
      throw new IllegalArgumentException(
          "must have a " + what + " from " + least + " to " + most + "; found " + value);
    }
  }
}
