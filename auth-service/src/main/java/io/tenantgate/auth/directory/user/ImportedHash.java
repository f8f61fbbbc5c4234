package io.tenantgate.auth.directory.user;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.tenantgate.common.format.InvalidValue;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Locale;
import java.util.concurrent.Semaphore;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;
import org.bouncycastle.crypto.generators.SCrypt;
import org.springframework.security.crypto.argon2.Argon2PasswordEncoder;
import org.springframework.security.crypto.bcrypt.BCryptPasswordEncoder;

/**
 * Password hashes from other systems. Their cost is limited at import, since anyone can make the
 * service compute one by trying to sign in.
 */
public final class ImportedHash {
  private static final int MAX_LENGTH = 512;
  private static final int MAX_MEMORY_KIB = 131_072;
  private static final String BASE64 = "([A-Za-z0-9+/.]{8,}={0,2})";

  /** Spring's id prefixes, and Django's for Argon2. The hash itself identifies the algorithm. */
  private static final Pattern PREFIX =
      Pattern.compile("^(\\{(bcrypt|argon2|pbkdf2|scrypt)(@SpringSecurity_v5_8)?}|argon2(?=\\$))");

  private static final Pattern BCRYPT = Pattern.compile("\\$2[aby]\\$(\\d\\d)\\$[./A-Za-z0-9]{53}");
  private static final Pattern ARGON2 =
      Pattern.compile(
          "\\$argon2(?:id|i|d)\\$v=(?:16|19)\\$m=(\\d{1,9}),t=(\\d{1,9}),p=(\\d{1,2})\\$"
              + BASE64
              + "\\$"
              + BASE64);
  private static final Pattern SPRING_PBKDF2 = Pattern.compile("\\p{XDigit}{80}|\\p{XDigit}{96}");
  private static final Pattern DJANGO_PBKDF2 =
      Pattern.compile("pbkdf2_(sha1|sha256|sha512)\\$(\\d{1,9})\\$([!-#%-~]+)\\$" + BASE64);
  private static final Pattern PHC_PBKDF2 =
      Pattern.compile(
          "\\$pbkdf2(?:-(sha1|sha256|sha512))?\\$(?:i=)?(\\d{1,9})(?:,l=\\d+)?\\$"
              + BASE64
              + "\\$"
              + BASE64);
  private static final Pattern SPRING_SCRYPT =
      Pattern.compile(
          "\\$(\\p{XDigit}{1,2})(\\p{XDigit}{2})(\\p{XDigit}{2})\\$" + BASE64 + "\\$" + BASE64);
  private static final Pattern PHC_SCRYPT =
      Pattern.compile(
          "\\$scrypt\\$ln=(\\d{1,2}),r=(\\d{1,3}),p=(\\d{1,3})\\$" + BASE64 + "\\$" + BASE64);

  /** Matches hashes, including kinds that cannot be imported, but not bare hexadecimal. */
  private static final Pattern ANY_HASH =
      Pattern.compile(
          String.join(
              "|",
              // crypt(3), PHC, phpass, Drupal, WordPress
              "U?\\$(?:[0-9][a-z]?|g?y|[PHS]|wp|apr1|md5|sha1|argon2\\w*|scrypt|bcrypt[\\w-]*|pbkdf2[\\w-]*)\\$\\S{20,}",
              // Spring Security, LDAP, Dovecot
              "(?i:\\{(?:[bs]?crypt|argon2|pbkdf2|s?sha|s?md[45]|ldap|blf|pkcs5s2)[^}]*})\\S{20,}",
              // Django
              "(?:pbkdf2_sha\\d+|argon2|bcrypt(?:_sha256)?|scrypt|sha1|sha256|md5)\\$\\S*\\$\\S{20,}",
              // Werkzeug
              "(?:pbkdf2|scrypt):[\\w:]+\\$\\S+\\$\\S{20,}",
              // ASP.NET Identity 3
              "AQAAAA[A-Za-z0-9+/]{70,}={0,2}"));

  /** Limits the total memory of concurrent checks to that of one maximum-cost hash. */
  private static final Semaphore MEMORY = new Semaphore(MAX_MEMORY_KIB, true);

  private record Check(int memoryKib, Predicate<String> matches) {}

  private ImportedHash() {}

  /** Returns the hash in its stored form, or throws with the reason why it is unusable. */
  public static String parse(String text) {
    String hash = PREFIX.matcher(text.strip()).replaceFirst("");
    var unused = checkFor(hash);
    return hash;
  }

  /** Whether a text that was given as a password is really some system's hash of one. */
  public static boolean resembles(String text) {
    String bare = text.strip();
    return bare.length() <= Passwords.MAX_LENGTH
        && (ANY_HASH.matcher(bare).matches() || isReadable(bare));
  }

  static boolean isReadable(String hash) {
    try {
      var unused = checkFor(hash);
      return true;
    } catch (IllegalArgumentException e) {
      return false;
    }
  }

  static boolean matches(String password, String hash) {
    Check check = checkFor(hash);
    MEMORY.acquireUninterruptibly(check.memoryKib);
    try {
      return !password.isEmpty() && check.matches.test(password);
    } finally {
      MEMORY.release(check.memoryKib);
    }
  }

  private static Check checkFor(String hash) {
    Matcher match = BCRYPT.matcher(hash.length() > MAX_LENGTH ? "" : hash);
    if (match.matches()) {
      within("bcrypt cost", number(match, 1), 4, 15);
      return new Check(0, password -> new BCryptPasswordEncoder().matches(password, hash));
    }
    if (match.usePattern(ARGON2).matches()) {
      within("Argon2 memory in KiB", number(match, 1), 8, MAX_MEMORY_KIB);
      within("Argon2 passes", number(match, 2), 1, 10);
      within("Argon2 lanes", number(match, 3), 1, 16);
      key(match.group(5));
      bytes(match.group(4));
      // Checking reads the parameters from the hash, so the encoder's own do not matter.
      return new Check(
          number(match, 1),
          password ->
              Argon2PasswordEncoder.defaultsForSpringSecurity_v5_8().matches(password, hash));
    }
    if (match.usePattern(SPRING_PBKDF2).matches()) {
      // Salt and key, with no parameters: the length distinguishes the 5.5 defaults from the 5.8
      // ones.
      byte[] both = HexFormat.of().parseHex(hash);
      int salt = both.length - 32;
      return pbkdf2(
          salt == 8 ? "sha1" : "sha256",
          salt == 8 ? 185_000 : 310_000,
          Arrays.copyOf(both, salt),
          Arrays.copyOfRange(both, salt, both.length));
    }
    if (match.usePattern(DJANGO_PBKDF2).matches()) {
      return pbkdf2(
          match.group(1), number(match, 2), match.group(3).getBytes(UTF_8), key(match.group(4)));
    }
    if (match.usePattern(PHC_PBKDF2).matches()) {
      return pbkdf2(
          requireNonNullElse(match.group(1), "sha1"),
          number(match, 2),
          bytes(match.group(3)),
          key(match.group(4)));
    }
    if (match.usePattern(SPRING_SCRYPT).matches()) {
      return scrypt(match, 16);
    }
    if (match.usePattern(PHC_SCRYPT).matches()) {
      return scrypt(match, 10);
    }
    throw new InvalidValue("hash");
  }

  private static Check pbkdf2(String digest, int iterations, byte[] salt, byte[] key) {
    within("PBKDF2 iterations", iterations, 1, 2_000_000);
    return new Check(
        0,
        password -> {
          try {
            SecretKeyFactory keys =
                SecretKeyFactory.getInstance("PBKDF2WithHmac" + digest.toUpperCase(Locale.ROOT));
            return MessageDigest.isEqual(
                key,
                keys.generateSecret(
                        new PBEKeySpec(password.toCharArray(), salt, iterations, key.length * 8))
                    .getEncoded());
          } catch (GeneralSecurityException e) {
            throw new IllegalStateException("Every JDK has PBKDF2", e);
          }
        });
  }

  private static Check scrypt(Matcher match, int radix) {
    int logCost = within("scrypt log2(N)", Integer.parseInt(match.group(1), radix), 1, 20);
    int blockSize = within("scrypt r", Integer.parseInt(match.group(2), radix), 2, 32);
    int lanes = within("scrypt p", Integer.parseInt(match.group(3), radix), 1, 16);
    int memoryKib = within("scrypt memory in KiB", (blockSize << logCost) / 8, 0, MAX_MEMORY_KIB);
    within("scrypt memory in KiB times p", memoryKib * lanes, 0, 2 * MAX_MEMORY_KIB);
    byte[] salt = bytes(match.group(4));
    byte[] key = key(match.group(5));
    return new Check(
        memoryKib,
        password ->
            MessageDigest.isEqual(
                key,
                SCrypt.generate(
                    password.getBytes(UTF_8), salt, 1 << logCost, blockSize, lanes, key.length)));
  }

  private static byte[] key(String base64) {
    byte[] key = bytes(base64);
    within("key length in bytes", key.length, 16, 64);
    return key;
  }

  /** Passlib writes a dot for the plus sign. */
  private static byte[] bytes(String base64) {
    try {
      return Base64.getDecoder().decode(base64.replace('.', '+'));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("must have its salt and key in base64", e);
    }
  }

  private static int number(Matcher match, int group) {
    return Integer.parseInt(match.group(group));
  }

  private static int within(String what, int value, int least, int most) {
    if (value < least || value > most) {
      throw new InvalidValue("hash_parameter", what, least, most, value);
    }
    return value;
  }
}
