package io.tenantgate.auth.signin.gatewayapi;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.tenantgate.auth.directory.throttle.SignInThrottle;
import io.tenantgate.auth.directory.user.User;
import io.tenantgate.auth.directory.user.Users;
import io.tenantgate.auth.foundation.web.Visit;
import io.tenantgate.auth.session.admission.Admission;
import io.tenantgate.auth.session.admission.Admitted;
import io.tenantgate.auth.session.admission.RememberMeSignIn;
import io.tenantgate.auth.session.admission.SessionOptions;
import io.tenantgate.auth.session.admission.SignInAudit;
import io.tenantgate.auth.signin.password.PasswordChange;
import io.tenantgate.auth.signin.password.PasswordCheck;
import io.tenantgate.common.name.PrincipalName;
import io.tenantgate.common.problem.ErrorCode;
import io.tenantgate.common.problem.Refusal;
import io.tenantgate.common.session.ApiKey;
import io.tenantgate.common.store.InternalApi;
import io.tenantgate.common.tenant.SignInPolicy;
import jakarta.servlet.http.HttpServletResponse;
import java.util.function.Supplier;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;

/** Creates sessions for a gateway. The outermost filter has checked the gateway's secret. */
@RestController
final class GatewayApi {
  private final RememberMeSignIn rememberMe;
  private final Admission admission;
  private final PasswordCheck check;
  private final PasswordChange change;
  private final Users users;
  private final SignInThrottle throttle;
  private final SignInAudit signInAudit;

  GatewayApi(
      RememberMeSignIn rememberMe,
      Admission admission,
      PasswordCheck check,
      PasswordChange change,
      Users users,
      SignInThrottle throttle,
      SignInAudit signInAudit) {
    this.rememberMe = rememberMe;
    this.admission = admission;
    this.check = check;
    this.change = change;
    this.users = users;
    this.throttle = throttle;
    this.signInAudit = signInAudit;
  }

  @PostMapping(InternalApi.RESTORE)
  InternalApi.Admitted restore(Visit visit, HttpServletResponse response) {
    return rememberMe
        .restore(visit, response)
        .map(session -> new InternalApi.Admitted(session.id()))
        .orElseThrow(() -> Refusal.of(ErrorCode.UNAUTHENTICATED));
  }

  @PostMapping(InternalApi.EXCHANGE)
  InternalApi.Admitted exchange(Visit visit, @RequestBody InternalApi.Credential credential) {
    try {
      return new InternalApi.Admitted(admit(visit, credential).session().id());
    } catch (Refusal refusal) {
      signInAudit.refused(
          visit, credential.tenant(), credential.username(), credential.method(), refusal.code());
      throw refusal;
    }
  }

  private Admitted admit(Visit visit, InternalApi.Credential credential) {
    String secret = requireNonNullElse(credential.secret(), "");
    SessionOptions options = SessionOptions.of(credential.method(), credential.tenant());
    return switch (credential.method()) {
      case API_KEY ->
          throttled(
              visit,
              () -> admission.admit(visit, ApiKey.parse(secret).orElseThrow(GatewayApi::unknown)));
      case BASIC -> {
        User user =
            change.upgrade(
                check.verify(
                    visit,
                    principal(credential),
                    secret,
                    SignInPolicy.DEFAULT,
                    PasswordCheck.Captcha.NOT_ASKED),
                secret);
        yield admission.admit(visit, user, options, check.stillHas(user, secret));
      }
      case X509, PRE_AUTHENTICATED ->
          throttled(visit, () -> admitAsserted(visit, principal(credential), options));
      default -> throw Refusal.invalid("method", "cannot be exchanged");
    };
  }

  private Admitted admitAsserted(Visit visit, PrincipalName principal, SessionOptions options) {
    return admission.admit(
        visit,
        users.named(principal).orElseThrow(GatewayApi::unknown),
        options,
        locked -> {
          if (!locked.principal().equals(principal)) {
            throw unknown();
          }
        });
  }

  /** These credentials cannot be guessed, but failures are throttled: each writes an audit row. */
  private Admitted throttled(Visit visit, Supplier<Admitted> admit) {
    try {
      return admit.get();
    } catch (Refusal refusal) {
      throttle.settle(new SignInThrottle.Guesser(null, visit.client(), null), false);
      throw refusal;
    }
  }

  private static PrincipalName principal(InternalApi.Credential credential) {
    return new PrincipalName(credential.tenant(), requireNonNull(credential.username()));
  }

  private static Refusal unknown() {
    return Refusal.of(ErrorCode.BAD_CREDENTIALS);
  }
}
