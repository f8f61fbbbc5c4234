package io.tenantgate.auth.signin;

import io.tenantgate.auth.admission.Admission;
import io.tenantgate.auth.admission.Admitted;
import io.tenantgate.auth.admission.SignInRecord;
import io.tenantgate.auth.admission.SignOut;
import io.tenantgate.auth.admission.Terms;
import io.tenantgate.auth.caller.Caller;
import io.tenantgate.auth.guessing.KnownDevices;
import io.tenantgate.auth.password.PasswordCheck;
import io.tenantgate.auth.settings.AuthSettings;
import io.tenantgate.auth.user.User;
import io.tenantgate.auth.web.Replies;
import io.tenantgate.auth.web.Visit;
import io.tenantgate.common.format.Percent;
import io.tenantgate.common.http.CookiePolicy;
import io.tenantgate.common.http.OwnCookie;
import io.tenantgate.common.name.PrincipalName;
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
import org.springframework.security.authentication.AuthenticationManager;
import org.springframework.security.authentication.ProviderManager;
import org.springframework.stereotype.Component;
import tools.jackson.databind.json.JsonMapper;

/** What follows once an attempt has been proven or refused. */
@Component
public final class SignIn {
  private final PasswordProvider provider;
  private final PasswordCheck check;
  private final Admission admission;
  private final SignOut signOut;
  private final SignInRecord record;
  private final Destinations destinations;
  private final CookiePolicy cookies;
  private final JsonMapper json;
  private final AuthSettings.Login settings;

  SignIn(
      PasswordProvider provider,
      PasswordCheck check,
      Admission admission,
      SignOut signOut,
      SignInRecord record,
      Destinations destinations,
      CookiePolicy cookies,
      JsonMapper json,
      AuthSettings settings) {
    this.provider = provider;
    this.check = check;
    this.admission = admission;
    this.signOut = signOut;
    this.record = record;
    this.destinations = destinations;
    this.cookies = cookies;
    this.json = json;
    this.settings = settings.login();
  }

  /** Every provider that can prove an attempt. */
  public AuthenticationManager providers() {
    return new ProviderManager(provider);
  }

  Attempt read(HttpServletRequest request) throws IOException {
    return Attempt.read(request, settings.fields());
  }

  void succeed(Attempt attempt, User user, HttpServletResponse response) throws IOException {
    Visit visit = attempt.visit();
    // The user's own earlier session goes first, to free its place under the limit. Anyone else's
    // goes only once this sign-in has succeeded.
    signOut.replace(visit, user);
    Admitted admitted =
        admission.admit(
            visit,
            user,
            Terms.of(SignInMethod.PASSWORD, user.tenant(), attempt.rememberMe()),
            check.stillHas(user, attempt.password()));
    signOut.replace(visit, null);

    if (visit.rememberCookie().isPresent()
        && admitted.cookies().stream()
            .noneMatch(cookie -> cookie.startsWith(cookies.name(OwnCookie.REMEMBER)))) {
      admitted = admitted.withCookie(cookies.clear(OwnCookie.REMEMBER));
    }
    Caller.Me me =
        admitted.withCookie(KnownDevices.cookieFor(visit, user, cookies)).enter(visit, response);
    if (attempt.form()) {
      Replies.redirect(response, destinations.after(attempt.next(), user.tenant()));
    } else {
      Replies.json(response, json.writeValueAsString(me));
    }
  }

  void fail(Attempt attempt, Refusal refusal, HttpServletResponse response) {
    PrincipalName principal = attempt.principal();
    record.refused(
        attempt.visit(),
        attempt.tenantId(),
        principal == null ? null : principal.username(),
        SignInMethod.PASSWORD,
        refusal.code());
    if (!attempt.form()) {
      throw refusal;
    }
    SignInPolicy policy = provider.documentOf(attempt.tenantId()).signIn();
    Map<String, String> query = new LinkedHashMap<>();
    query.put("error", refusal.code().code());
    query.put("tenant", attempt.tenantId() == null ? "" : attempt.tenantId().value());
    query.put("next", Destinations.bounded(attempt.next()));
    query.put("remember", attempt.rememberMe() ? "1" : "");
    query.put("captcha", check.needsCaptcha(attempt.visit(), principal, policy) ? "1" : "");
    boolean renewing =
        refusal.code() == ErrorCode.PASSWORD_EXPIRED || !attempt.newPassword().isEmpty();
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
    Replies.redirect(
        response,
        Destinations.withQuery(
            settings.failureUrl().isEmpty() ? "/auth/login" : settings.failureUrl(), query));
  }
}
