package io.tenantgate.auth.signin;

import static java.util.Objects.requireNonNull;

import io.tenantgate.auth.directory.user.User;
import io.tenantgate.auth.foundation.settings.AuthSettings;
import io.tenantgate.auth.foundation.web.Responses;
import io.tenantgate.auth.session.admission.SignInAudit;
import io.tenantgate.auth.signin.password.PasswordCheck;
import io.tenantgate.common.format.Percent;
import io.tenantgate.common.http.CookiePolicy;
import io.tenantgate.common.http.OwnCookie;
import io.tenantgate.common.name.PrincipalName;
import io.tenantgate.common.problem.Answer;
import io.tenantgate.common.problem.ErrorCode;
import io.tenantgate.common.problem.Refusal;
import io.tenantgate.common.session.SignInMethod;
import io.tenantgate.common.tenant.SignInPolicy;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.springframework.security.authentication.AuthenticationManager;
import org.springframework.security.authentication.ProviderManager;
import org.springframework.stereotype.Component;
import tools.jackson.databind.json.JsonMapper;

/** What follows once an attempt has been proven or refused. */
@Component
public final class SignIn {
  private final PasswordProvider provider;
  private final PasswordCheck check;
  private final SignInFlow flow;
  private final SignInAudit signInAudit;
  private final SignInOriginCheck originCheck;
  private final CookiePolicy cookies;
  private final JsonMapper json;
  private final AuthSettings.Login settings;

  SignIn(
      PasswordProvider provider,
      PasswordCheck check,
      SignInFlow flow,
      SignInAudit signInAudit,
      SignInOriginCheck originCheck,
      CookiePolicy cookies,
      JsonMapper json,
      AuthSettings settings) {
    this.provider = provider;
    this.check = check;
    this.flow = flow;
    this.signInAudit = signInAudit;
    this.originCheck = originCheck;
    this.cookies = cookies;
    this.json = json;
    this.settings = settings.login();
  }

  /** Every provider that can prove an attempt. */
  public AuthenticationManager providers() {
    return new ProviderManager(provider);
  }

  /**
   * Leads a person whose sign-in form had a stale CSRF token back to it, with all but the password.
   * Answers false for any other request.
   */
  public boolean showsExpiredFormAgain(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    if (!request.getRequestURI().matches("/auth/login(/provider)?")
        || !Responses.isForm(request)
        || !Answer.isNavigation(request.getMethod(), request::getHeader)) {
      return false;
    }
    showFormAgain(read(request), ErrorCode.CSRF, response);
    return true;
  }

  SignInRequest read(HttpServletRequest request) throws IOException {
    return SignInRequest.read(request, settings.fields());
  }

  void succeed(AttemptToken proven, HttpServletResponse response) throws IOException {
    SignInRequest attempt = proven.attempt();
    User user = requireNonNull(proven.getPrincipal());
    Optional<SignInFlow.Entered> entered =
        flow.begin(
            attempt.visit(),
            user,
            proven.proof(),
            attempt.stepUp(),
            check.stillHas(user, attempt.password()),
            response);
    if (attempt.form()) {
      Responses.redirect(
          response, entered.map(SignInFlow.Entered::destination).orElse(SignInFlow.SECOND_STEP));
    } else {
      Responses.json(
          response,
          json.writeValueAsString(
              entered.orElseThrow(() -> Refusal.of(ErrorCode.MFA_REQUIRED)).me()));
    }
  }

  void fail(SignInRequest attempt, Refusal refusal, HttpServletResponse response) {
    if (refusal.code() == ErrorCode.MFA_REQUIRED && !attempt.form()) {
      // No failure: the sign-in goes on.
      throw refusal;
    }
    PrincipalName principal = attempt.principal();
    signInAudit.refused(
        attempt.visit(),
        attempt.tenantId(),
        principal == null ? null : principal.username(),
        SignInMethod.PASSWORD,
        refusal.code());
    if (!attempt.form()) {
      throw refusal;
    }
    showFormAgain(attempt, refusal.code(), response);
  }

  private void showFormAgain(SignInRequest attempt, ErrorCode error, HttpServletResponse response) {
    PrincipalName principal = attempt.principal();
    SignInPolicy policy = originCheck.documentOf(attempt.tenantId()).signIn();
    Map<String, String> query = new LinkedHashMap<>();
    query.put("error", error.code());
    query.put("cause", error == ErrorCode.CSRF ? error.code() : "");
    query.put("tenant", attempt.tenantId() == null ? "" : attempt.tenantId().value());
    query.put("next", RedirectTargets.bounded(attempt.next()));
    query.put("remember", attempt.rememberMe() ? "1" : "");
    query.put("reason", attempt.stepUp() ? ErrorCode.MFA_REQUIRED.code() : "");
    query.put("captcha", check.needsCaptcha(attempt.visit(), principal, policy) ? "1" : "");
    boolean renewing = error == ErrorCode.PASSWORD_EXPIRED || !attempt.newPassword().isEmpty();
    query.put("renew", renewing ? Integer.toString(policy.passwordMinLength()) : "");
    if (principal != null) {
      // In a cookie, because addresses end up in logs and people type passwords in the wrong field.
      response.addHeader(
          "Set-Cookie",
          cookies.set(
              OwnCookie.TYPED,
              Percent.encode(principal.username().value()),
              Duration.ofMinutes(1)));
    }
    Responses.redirect(
        response,
        RedirectTargets.withQuery(
            settings.failureUrl().isEmpty() ? "/auth/login" : settings.failureUrl(), query));
  }
}
