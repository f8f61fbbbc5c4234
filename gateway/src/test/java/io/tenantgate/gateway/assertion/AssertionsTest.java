package io.tenantgate.gateway.assertion;

import static io.tenantgate.gateway.assertion.SigningKeysTest.SETTINGS;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jwt.SignedJWT;
import io.netty.handler.codec.http.DefaultHttpHeaders;
import io.tenantgate.common.http.HeaderNames;
import io.tenantgate.gateway.MovableClock;
import io.tenantgate.gateway.session.CachedSession;
import io.tenantgate.gateway.session.CachedSessions;
import java.text.ParseException;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class AssertionsTest {
  final MovableClock clock = new MovableClock();
  final Assertions assertions =
      new Assertions(new SigningKeys(new HashInMemory(), SETTINGS, clock), SETTINGS, clock);

  @Test
  void anAssertionIsReusedForThreeMinutesAndRenewedBeforeFive() {
    CachedSession session = CachedSessions.signedInAt(clock.instant(), Duration.ofHours(1));
    String first = assertionFor(session);

    clock.advance(Duration.ofSeconds(195));
    assertThat(assertionFor(session)).isEqualTo(first);

    clock.advance(Duration.ofSeconds(60));
    assertThat(assertionFor(session)).isNotEqualTo(first);
  }

  @Test
  void anApplicationGetsAtLeast45SecondsAndAtMostFiveMinutes() throws ParseException {
    CachedSession session = CachedSessions.signedInAt(clock.instant(), Duration.ofHours(1));
    for (int second = 0; second < 600; second++) {
      assertThat(Duration.between(clock.instant(), expiry(session)))
          .isBetween(Duration.ofSeconds(45), Duration.ofMinutes(5));
      clock.advance(Duration.ofSeconds(1));
    }
  }

  @Test
  void anAssertionEndsWithinASecondOfItsSession() throws ParseException {
    Instant end = clock.instant().plus(Duration.ofHours(1));
    CachedSession session = CachedSessions.signedInAt(clock.instant(), Duration.ofHours(1));

    clock.advance(Duration.ofMinutes(59));

    assertThat(expiry(session)).isBetween(end, end.plusSeconds(1));
  }

  private Instant expiry(CachedSession session) throws ParseException {
    return SignedJWT.parse(assertionFor(session)).getJWTClaimsSet().getExpirationTime().toInstant();
  }

  private String assertionFor(CachedSession session) {
    return assertions
        .describe(session.identity().tenant(), session, new DefaultHttpHeaders())
        .get(HeaderNames.ASSERTION);
  }
}
