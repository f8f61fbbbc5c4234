package io.tenantgate.auth.directory.credential;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TotpTest {
  /** The SHA-1 key of RFC 6238, appendix B, in base32. */
  static final String SECRET = "GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ";

  @ParameterizedTest
  @CsvSource({"59, 287082", "1111111109, 081 804", "1234567890, ００５９２４", "20000000000, 353130"})
  void takesTheStandardsCodesOnceAndOnlyNearTheirTime(long seconds, String code) {
    Instant time = Instant.ofEpochSecond(seconds);
    assertThat(Totp.stepOf(SECRET, code, 0, time)).hasValue(seconds / 30);
    assertThat(Totp.stepOf(SECRET, code, 0, time.plusSeconds(30))).hasValue(seconds / 30);
    assertThat(Totp.stepOf(SECRET, code, 0, time.plusSeconds(60))).isEmpty();
    assertThat(Totp.stepOf(SECRET, code, seconds / 30, time)).isEmpty();
  }

  @Test
  void theLongestNamesStillFitAQrCodeAndStayText() {
    Totp.Offer offer = Totp.offer(SECRET, "a&b:" + "𠀀".repeat(196), "𠀀".repeat(254));
    assertThat(offer.uri())
        .startsWith("otpauth://totp/a%26b%20")
        .contains("?secret=" + SECRET + "&issuer=a%26b");
    assertThat(offer.image()).startsWith("data:image/svg+xml;base64,");
  }
}
