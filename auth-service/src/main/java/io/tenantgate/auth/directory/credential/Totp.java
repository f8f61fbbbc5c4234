package io.tenantgate.auth.directory.credential;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.eatthepath.otp.HmacOneTimePasswordGenerator;
import io.nayuki.qrcodegen.QrCode;
import io.tenantgate.common.format.Percent;
import io.tenantgate.common.format.Secrets;
import io.tenantgate.common.name.PlainText;
import java.security.InvalidKeyException;
import java.text.Normalizer;
import java.time.Instant;
import java.util.Base64;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.stream.LongStream;
import javax.crypto.spec.SecretKeySpec;
import org.apache.commons.codec.binary.Base32;
import org.springframework.security.crypto.keygen.KeyGenerators;

/** RFC 6238 as every authenticator app implements it: SHA-1, six digits, 30 seconds. */
public final class Totp {
  private static final int STEP_SECONDS = 30;

  /** What a user enters or scans into their authenticator app. */
  public record Offer(String secret, String uri) {
    /** The URI as a QR code, in a data URL. */
    public String image() {
      QrCode code = QrCode.encodeText(uri, QrCode.Ecc.LOW);
      StringBuilder path = new StringBuilder();
      for (int y = 0; y < code.size; y++) {
        for (int x = 0; x < code.size; x++) {
          if (code.getModule(x, y)) {
            path.append('M').append(x + 4).append(',').append(y + 4).append("h1v1h-1z");
          }
        }
      }
      String svg =
          "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %1$s %1$s' shape-rendering='crispEdges'><path fill='#fff' d='M0,0h%1$sv%1$sH0z'/><path d='%2$s'/></svg>"
              .formatted(code.size + 8, path);
      return "data:image/svg+xml;base64," + Base64.getEncoder().encodeToString(svg.getBytes(UTF_8));
    }

    @Override
    public String toString() {
      return "Offer";
    }
  }

  private Totp() {}

  /** 160 bits, in base32. */
  public static String newSecret() {
    return randomBase32(20);
  }

  /** The names are truncated, since they are only a label and the QR code must stay readable. */
  public static Offer offer(String secret, String organization, String username) {
    String issuer = Percent.encode(PlainText.clip(organization.replace(':', ' '), 30));
    return new Offer(
        secret,
        "otpauth://totp/"
            + issuer
            + ":"
            + Percent.encode(PlainText.clip(username.replace(':', ' '), 64))
            + "?secret="
            + secret
            + "&issuer="
            + issuer);
  }

  /** The step after {@code lastStep} that the code matches. Allows one step of clock skew. */
  public static OptionalLong stepOf(String secret, String typed, long lastStep, Instant now) {
    long current = now.getEpochSecond() / STEP_SECONDS;
    String code = tidy(typed);
    return LongStream.of(current, current - 1, current + 1)
        .filter(step -> step > lastStep && Secrets.matches(code, code(secret, step)))
        .findFirst();
  }

  /** Strips pasted spaces and hyphens, and converts full-width digits to ASCII. */
  static String tidy(String typed) {
    return Normalizer.normalize(typed, Normalizer.Form.NFKC)
        .replaceAll("[\\s-]", "")
        .toUpperCase(Locale.ROOT);
  }

  static String randomBase32(int bytes) {
    return new Base32().encodeAsString(KeyGenerators.secureRandom(bytes).generateKey());
  }

  private static String code(String secret, long step) {
    try {
      return new HmacOneTimePasswordGenerator()
          .generateOneTimePasswordString(
              new SecretKeySpec(new Base32().decode(secret), "HmacSHA1"), step, Locale.ROOT);
    } catch (InvalidKeyException e) {
      throw new IllegalStateException("HMAC takes any key", e);
    }
  }
}
