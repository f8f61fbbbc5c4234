package io.tenantgate.auth.signin;

import io.tenantgate.auth.guessing.Captchas;
import io.tenantgate.auth.password.PasswordChange;
import io.tenantgate.auth.password.PasswordCheck;
import io.tenantgate.auth.settings.AuthSettings;
import io.tenantgate.auth.tenant.StoredTenant;
import io.tenantgate.auth.tenant.Tenants;
import io.tenantgate.auth.user.User;
import io.tenantgate.auth.web.Visit;
import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.problem.ErrorCode;
import io.tenantgate.common.problem.Refusal;
import io.tenantgate.common.tenant.Tenant;
import java.time.Clock;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.security.authentication.AuthenticationProvider;
import org.springframework.security.core.Authentication;
import org.springframework.stereotype.Component;

/**
 * Proves an attempt: where it came from, its CAPTCHA, its password, and a new one if that expired.
 */
@Component
final class PasswordProvider implements AuthenticationProvider {
  private final Tenants tenants;
  private final Captchas captchas;
  private final PasswordCheck check;
  private final PasswordChange change;
  private final AuthSettings settings;
  private final Clock clock;

  PasswordProvider(
      Tenants tenants,
      Captchas captchas,
      PasswordCheck check,
      PasswordChange change,
      AuthSettings settings,
      Clock clock) {
    this.settings = settings;
    this.tenants = tenants;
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
    Attempt attempt = ((AttemptToken) token).attempt();
    Visit visit = attempt.visit();
    Tenant tenant = documentOf(attempt.tenantId());
    if (visit.hostTenant() != null && !visit.hostTenant().equals(attempt.tenantId())) {
      throw Refusal.of(ErrorCode.TENANT_MISMATCH);
    }
    if (TenantId.PLATFORM.equals(attempt.tenantId())
        && settings.barsPlatformFrom(visit.hostTenant())) {
      throw Refusal.of(
          ErrorCode.FORBIDDEN, "The platform's people sign in only on its own host name.");
    }
    if (visit.foreignOrigin() != null && !tenant.cors().allows(visit.foreignOrigin())) {
      throw Refusal.of(ErrorCode.CROSS_ORIGIN);
    }
    User user =
        check.verify(
            visit, attempt.principal(), attempt.password(), tenant.signIn(), captcha(attempt));
    boolean renews =
        user.passwordExpired()
            && !attempt.newPassword().isEmpty()
            && user.bar(clock.instant()).isEmpty()
            && tenant.status() != Tenant.Status.SUSPENDED;
    return new AttemptToken(
        attempt,
        renews
            ? change.change(
                visit, user, attempt.password(), "newPassword", attempt.newPassword(), null)
            : change.upgrade(user, attempt.password()));
  }

  /** A tenant that does not exist behaves as one with every default. */
  Tenant documentOf(@Nullable TenantId tenant) {
    return Optional.ofNullable(tenant)
        .flatMap(tenants::find)
        .map(StoredTenant::document)
        .orElseGet(() -> Tenant.named(""));
  }

  private PasswordCheck.Captcha captcha(Attempt attempt) {
    if (attempt.captcha().isBlank()) {
      return PasswordCheck.Captcha.ABSENT;
    }
    if (!captchas.solves(attempt.captchaId(), attempt.captcha())) {
      throw Refusal.of(ErrorCode.CAPTCHA_INVALID);
    }
    return PasswordCheck.Captcha.SOLVED;
  }
}
