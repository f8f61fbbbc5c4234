package io.tenantgate.auth.signin;

import io.tenantgate.auth.directory.throttle.Captchas;
import io.tenantgate.auth.foundation.web.Responses;
import io.tenantgate.auth.foundation.web.Visit;
import io.tenantgate.auth.session.admission.SignOut;
import io.tenantgate.common.http.CookiePolicy;
import io.tenantgate.common.http.OwnCookie;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import java.util.Map;
import org.springframework.security.web.csrf.CsrfToken;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

/** What a front end needs around a sign-in. */
@RestController
final class SignInApi {
  private final Captchas captchas;
  private final SignOut signOut;
  private final SignInFlow flow;
  private final CookiePolicy cookies;

  SignInApi(Captchas captchas, SignOut signOut, SignInFlow flow, CookiePolicy cookies) {
    this.captchas = captchas;
    this.signOut = signOut;
    this.flow = flow;
    this.cookies = cookies;
  }

  @GetMapping("/auth/api/csrf")
  Map<String, String> csrf(CsrfToken token) {
    return Map.of("token", token.getToken(), "header", token.getHeaderName());
  }

  @GetMapping("/auth/api/captcha")
  Captchas.Challenge captcha(Visit visit) {
    return captchas.create(visit);
  }

  /** {@code tenantId} stays, so that the sign-in page remembers the tenant. */
  @PostMapping("/auth/logout")
  void signOut(Visit visit, HttpServletRequest request, HttpServletResponse response) {
    signOut.signOut(visit);
    Responses.setCookies(
        response, List.of(cookies.clear(OwnCookie.SESSION), cookies.clear(OwnCookie.REMEMBER)));
    flow.abandon(visit, response);
    if (Responses.isForm(request)) {
      Responses.redirect(response, "/auth/login?signedOut=1");
    } else {
      response.setStatus(204);
    }
  }
}
