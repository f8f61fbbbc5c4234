package io.tenantgate.auth.sso.client;

import static java.util.Objects.requireNonNullElse;

import io.tenantgate.auth.foundation.secret.OneTimeTokenRepository;
import io.tenantgate.auth.foundation.secret.Token;
import io.tenantgate.auth.foundation.settings.AuthSettings;
import io.tenantgate.auth.signin.SignInAge;
import io.tenantgate.common.format.Secrets;
import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.session.Identity;
import io.tenantgate.common.session.SignInMethod;
import io.tenantgate.common.session.StoredSession;
import java.time.Clock;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * Checks that the user signed in for this specific request, as {@code renew} and {@code
 * prompt=login} require. The return URL from the sign-in page carries a mark with the time of the
 * redirect. The mark is signed and single-use, so someone at an unattended browser can neither
 * forge one nor reuse one from its history.
 */
@Component
final class ReauthenticationMarks {
  static final String MARK = "tg_since";

  private static final Pattern FORM = Pattern.compile("(\\d{1,18})\\.(" + Secrets.LONG_FORM + ")");
  private static final OneTimeTokenRepository.Purpose<String> USED =
      new OneTimeTokenRepository.Purpose<>("errand", String.class, Duration.ofMinutes(30));

  private final OneTimeTokenRepository marks;
  private final String key;
  private final Clock clock;

  ReauthenticationMarks(OneTimeTokenRepository marks, AuthSettings settings, Clock clock) {
    this.marks = marks;
    this.key = settings.encryptionKey();
    this.clock = clock;
  }

  /** Stores nothing, since anyone can ask for one. */
  String mark(TenantId tenant) {
    String now = Long.toString(clock.millis());
    return now + "." + sign(tenant, now);
  }

  /** Uses the mark up. */
  boolean isAnsweredBy(@Nullable String mark, StoredSession session) {
    Identity who = session.identity();
    Matcher parts = FORM.matcher(requireNonNullElse(mark, ""));
    if (!parts.matches() || !Secrets.matches(parts.group(2), sign(who.tenant(), parts.group(1)))) {
      return false;
    }
    long since = Long.parseLong(parts.group(1));
    return who.method() != SignInMethod.REMEMBER_ME
        && session.createdAt() >= since
        && who.authTime() * 1000 >= since - SignInAge.CLOCK_SKEW.toMillis()
        && clock.millis() < since + USED.lifetime().toMillis()
        && marks.putIfNew(USED, new Token(who.tenant(), parts.group() + session.id().handle()), "");
  }

  private String sign(TenantId tenant, String time) {
    return Secrets.mac(key, "errand " + tenant + " " + time);
  }
}
