package io.tenantgate.auth.foundation.address;

import com.ibm.icu.text.IDNA;
import io.tenantgate.common.format.InvalidValue;
import jakarta.mail.internet.InternetAddress;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Exactly one mailbox, as in an SMTP envelope (RFC 5321 and 6531). The local part is never changed.
 * Text in which a mail program could find another address, such as a comment or a group, is
 * rejected.
 */
public final class EmailAddress {
  /** U+FFFD stands for a letter that was lost in decoding. */
  private static final String NEVER = "\\p{Cc}\\p{Cs}\\p{Z}\\uFFFD<>@\"\\\\";

  private static final String ATOM = "[^" + NEVER + "()\\[\\]:;,.]++";
  private static final Pattern FORM =
      Pattern.compile("(" + ATOM + "(?:\\." + ATOM + ")*+|\"[^" + NEVER + "]++\")@([^@]++)");
  private static final Pattern ASCII_DOMAIN =
      Pattern.compile("[\\w-]++(?:\\.[\\w-]++)*+|\\[(?:IPv6:)?[\\p{XDigit}:.]++]");

  /** RFC 2047 forbids these in an address, but some servers decode them there. */
  private static final Pattern ENCODED_WORD = Pattern.compile("=\\?.*\\?=");

  private static final IDNA UTS46 =
      IDNA.getUTS46Instance(
          IDNA.NONTRANSITIONAL_TO_ASCII
              | IDNA.NONTRANSITIONAL_TO_UNICODE
              | IDNA.CHECK_BIDI
              | IDNA.CHECK_CONTEXTJ);

  private final String localPart;
  private final String domain;

  private EmailAddress(String localPart, String domain) {
    this.localPart = localPart;
    this.domain = domain;
  }

  public static EmailAddress of(String text) {
    Matcher parts = FORM.matcher(text);
    if (!parts.matches() || ENCODED_WORD.matcher(parts.group(1)).find()) {
      throw malformed();
    }
    String domain =
        Arrays.stream(parts.group(2).split("\\.", -1))
            .map(label -> isAscii(label) ? label : encode(label))
            .collect(Collectors.joining("."));
    if (!ASCII_DOMAIN.matcher(domain).matches()) {
      throw malformed();
    }
    return new EmailAddress(parts.group(1), domain);
  }

  public static Optional<EmailAddress> parse(String text) {
    try {
      return Optional.of(of(text));
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  /** The domain always has an ASCII form; a local part has none. */
  public boolean needsSmtpUtf8() {
    return !isAscii(localPart);
  }

  /** The same address with its domain as people write it. */
  public String toUnicode() {
    return localPart + "@" + UTS46.nameToUnicode(domain, new StringBuilder(), new IDNA.Info());
  }

  /**
   * Equal for spellings that reach one mailbox. Only ASCII is case-folded: the recipient's server
   * decides whether other characters, such as the Kelvin sign and K, are equivalent.
   */
  public String mailboxKey() {
    StringBuilder key = new StringBuilder();
    toString().chars().forEach(c -> key.append((char) (c < 128 ? Character.toLowerCase(c) : c)));
    return key.toString();
  }

  /** Uses the setter, because the constructors would parse the address as a header. */
  public InternetAddress toInternetAddress() {
    InternetAddress address = new InternetAddress();
    address.setAddress(toString());
    return address;
  }

  /** As it goes over the wire. */
  @Override
  public String toString() {
    return localPart + "@" + domain;
  }

  /** UTS #46 also replaces and drops characters, so the result must decode to what was given. */
  private static String encode(String label) {
    IDNA.Info info = new IDNA.Info();
    String encoded = UTS46.labelToASCII(label, new StringBuilder(), info).toString();
    String decoded = UTS46.labelToUnicode(encoded, new StringBuilder(), new IDNA.Info()).toString();
    if (info.hasErrors()
        || !decoded.equals(
            Normalizer.normalize(label.toLowerCase(Locale.ROOT), Normalizer.Form.NFC))) {
      throw malformed();
    }
    return encoded;
  }

  private static boolean isAscii(String text) {
    return text.chars().allMatch(c -> c < 128);
  }

  private static IllegalArgumentException malformed() {
    return new InvalidValue("email");
  }
}
