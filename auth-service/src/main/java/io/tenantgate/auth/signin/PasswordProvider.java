package io.tenantgate.auth.signin;

import io.tenantgate.auth.directory.throttle.Captchas;
import io.tenantgate.auth.directory.user.User;
import io.tenantgate.auth.foundation.web.Visit;
import io.tenantgate.auth.signin.password.PasswordChange;
import io.tenantgate.auth.signin.password.PasswordCheck;
import io.tenantgate.common.problem.ErrorCode;
import io.tenantgate.common.problem.Refusal;
import io.tenantgate.common.tenant.Tenant;
import java.time.Clock;
import org.springframework.security.authentication.AuthenticationProvider;
import org.springframework.security.core.Authentication;
import org.springframework.stereotype.Component;

/**
 * Proves an attempt: where it came from, its CAPTCHA, its password, and a new one if that expired.
 */
@Component
final class PasswordProvider implements AuthenticationProvider {
  private final SignInOriginCheck originCheck;
  private final Captchas captchas;
  private final PasswordCheck check;
  private final PasswordChange change;

  private final Clock clock;

  PasswordProvider(
      SignInOriginCheck originCheck,
      Captchas captchas,
      PasswordCheck check,
      PasswordChange change,
      Clock clock) {
    this.originCheck = originCheck;
    this.captchas = captchas;
    this.check = check;
    this.change = change;
    this.clock = clock;
  }

  @Override
  public boolean supports(Class<?> type) {
    return type == AttemptToken.class;
  }

  @Override
  public Authentication authenticate(Authentication token) {
    SignInRequest attempt = ((AttemptToken) token).attempt();
    Visit visit = attempt.visit();
    Tenant tenant = originCheck.check(visit, attempt.tenantId());
    User user =
        check.verify(
            visit, attempt.principal(), attempt.password(), tenant.signIn(), captcha(attempt));
    boolean renews =
        user.passwordExpired()
            && !attempt.newPassword().isEmpty()
            && user.blockedReason(clock.instant()).isEmpty()
            && tenant.status() != Tenant.Status.SUSPENDED;
    return renews
        ? new AttemptToken(
            attempt,
            user,
            change.prepare(user, attempt.password(), "newPassword", attempt.newPassword()))
        : new AttemptToken(attempt, change.upgrade(user, attempt.password()), null);
  }

  private PasswordCheck.Captcha captcha(SignInRequest attempt) {
    if (attempt.captcha().isBlank()) {
      return PasswordCheck.Captcha.ABSENT;
    }
    if (!captchas.solves(attempt.captchaId(), attempt.captcha())) {
      throw Refusal.of(ErrorCode.CAPTCHA_INVALID);
    }
    return PasswordCheck.Captcha.SOLVED;
  }
}
