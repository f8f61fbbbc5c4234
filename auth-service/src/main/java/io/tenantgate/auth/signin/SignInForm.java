package io.tenantgate.auth.signin;

import io.tenantgate.auth.foundation.settings.AuthSettings;
import io.tenantgate.auth.foundation.web.Responses;
import io.tenantgate.auth.signin.password.PasswordCheck;
import io.tenantgate.common.format.Percent;
import io.tenantgate.common.http.CookiePolicy;
import io.tenantgate.common.http.OwnCookie;
import io.tenantgate.common.name.PrincipalName;
import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.problem.Answer;
import io.tenantgate.common.problem.ErrorCode;
import io.tenantgate.common.tenant.SignInPolicy;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import org.springframework.stereotype.Component;

/** Sends a browser back to the sign-in form, with what was typed and what went wrong. */
@Component
public final class SignInForm {
  private final PasswordCheck check;
  private final SignInOriginCheck originCheck;
  private final CookiePolicy cookies;
  private final AuthSettings.Login settings;

  SignInForm(
      PasswordCheck check,
      SignInOriginCheck originCheck,
      CookiePolicy cookies,
      AuthSettings settings) {
    this.check = check;
    this.originCheck = originCheck;
    this.cookies = cookies;
    this.settings = settings.login();
  }

  /**
   * Shows the sign-in form again after a stale CSRF token, with every field but the password.
   * Returns false for any other request.
   */
  public boolean showsExpiredFormAgain(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    if (!request.getRequestURI().matches("/auth/login(/provider)?")
        || !Responses.isForm(request)
        || !Answer.isNavigation(request.getMethod(), request::getHeader)) {
      return false;
    }
    showAgain(SignInRequest.read(request, settings.fields()), ErrorCode.CSRF, response);
    return true;
  }

  void showAgain(SignInRequest attempt, ErrorCode error, HttpServletResponse response) {
    PrincipalName principal = attempt.principal();
    SignInPolicy policy = originCheck.documentOf(attempt.tenantId()).signIn();
    boolean wrongHost =
        error == ErrorCode.FORBIDDEN && TenantId.PLATFORM.equals(attempt.tenantId());
    Map<String, String> query = new LinkedHashMap<>();
    query.put("error", error.code());
    query.put("cause", error == ErrorCode.CSRF ? error.code() : wrongHost ? "admin_host" : "");
    query.put("tenant", attempt.tenantId() == null ? "" : attempt.tenantId().value());
    query.put("next", RedirectTargets.bounded(attempt.next()));
    query.put("remember", attempt.rememberMe() ? "1" : "");
    query.put("reason", attempt.stepUp() ? ErrorCode.MFA_REQUIRED.code() : "");
    query.put("captcha", check.needsCaptcha(attempt.visit(), principal, policy) ? "1" : "");
    boolean renewing = error == ErrorCode.PASSWORD_EXPIRED || !attempt.newPassword().isEmpty();
    query.put("renew", renewing ? Integer.toString(policy.passwordMinLength()) : "");
    if (principal != null) {
      // In a cookie, because URLs end up in logs and people type passwords in the wrong field.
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
