package io.tenantgate.auth.foundation.authorization;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.name.Username;
import io.tenantgate.common.session.Identity;
import io.tenantgate.common.session.SessionId;
import io.tenantgate.common.session.SignInMethod;
import io.tenantgate.common.session.StoredSession;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import org.junit.jupiter.api.Test;

class CallerTest {
  static final Clock AT_SIGN_IN =
      Clock.fixed(Instant.parse("2030-01-01T00:00:00Z"), ZoneOffset.UTC);

  @Test
  void aSignInIsRecentFor15Minutes() {
    Caller caller = signedIn(SignInMethod.PASSWORD, AT_SIGN_IN.instant().getEpochSecond());
    Clock lastSecond = Clock.offset(AT_SIGN_IN, Duration.ofMinutes(15));
    Clock tooLate = Clock.offset(lastSecond, Duration.ofSeconds(1));

    assertThat(caller.recentSession(lastSecond)).isEqualTo(caller.session());
    assertThatThrownBy(() -> caller.recentSession(tooLate)).hasMessage("reauthentication_required");
    assertThatThrownBy(() -> caller.requireRecentSignIn(tooLate))
        .hasMessage("reauthentication_required");
  }

  @Test
  void beingRememberedHereOrAtAProviderIsNeverRecent() {
    Caller here = signedIn(SignInMethod.REMEMBER_ME, AT_SIGN_IN.instant().getEpochSecond());
    Caller atAProvider = signedIn(SignInMethod.OIDC, Identity.UNKNOWN_AUTH_TIME);

    assertThat(here.signedInRecently(AT_SIGN_IN)).isFalse();
    assertThat(atAProvider.signedInRecently(AT_SIGN_IN)).isFalse();
  }

  private static Caller signedIn(SignInMethod method, long authTime) {
    var acme = new TenantId("acme");
    var alice =
        new Identity(
            Identity.VERSION,
            acme,
            1,
            new Username("alice"),
            "u1",
            List.of(),
            method,
            authTime,
            "192.0.2.1",
            "curl",
            null,
            null,
            null);
    return Caller.of(
        new StoredSession(new SessionId(acme, "h".repeat(22)), alice, 0, 0, 0, 0), null);
  }
}
