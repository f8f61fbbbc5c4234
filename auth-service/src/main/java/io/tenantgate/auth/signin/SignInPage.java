package io.tenantgate.auth.signin;

import io.tenantgate.auth.directory.branding.Brands;
import io.tenantgate.auth.directory.tenant.RoutingPublisher;
import io.tenantgate.auth.directory.throttle.Captchas;
import io.tenantgate.auth.directory.user.ProviderChoices;
import io.tenantgate.auth.foundation.authorization.Caller;
import io.tenantgate.auth.foundation.settings.AuthSettings;
import io.tenantgate.auth.foundation.web.Responses;
import io.tenantgate.auth.foundation.web.Visit;
import io.tenantgate.auth.session.TenantSessionRepository;
import io.tenantgate.auth.session.admission.Admission;
import io.tenantgate.auth.session.admission.Admitted;
import io.tenantgate.common.format.Percent;
import io.tenantgate.common.http.CookiePolicy;
import io.tenantgate.common.http.OwnCookie;
import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.problem.ErrorCode;
import io.tenantgate.common.session.SessionCookie;
import io.tenantgate.common.tenant.SignInPolicy;
import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.springframework.security.web.csrf.CsrfToken;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;

/** {@code GET /auth/login}. */
@Controller
final class SignInPage {
  /**
   * What the template shows. {@code renew} is the minimum length of a new password, when one is
   * due.
   */
  record Form(
      String tenant,
      boolean tenantFixed,
      String username,
      String next,
      boolean remember,
      @Nullable String error,
      @Nullable String notice,
      Captchas.@Nullable Challenge captcha,
      @Nullable Integer renew,
      Caller.@Nullable Me signedIn,
      String onward) {}

  /** For any other reason the gateway would only send the browser back here. */
  private static final Set<ErrorCode> RESOLVED_BY_A_SESSION =
      Set.of(ErrorCode.UNAUTHENTICATED, ErrorCode.TENANT_MISSING, ErrorCode.SESSION_REPLACED);

  private final RedirectTargets redirects;
  private final RoutingPublisher publisher;
  private final TenantSessionRepository sessions;
  private final Admission admission;
  private final Captchas captchas;
  private final Brands brands;
  private final ProviderChoices providers;
  private final CookiePolicy cookies;
  private final AuthSettings.Login settings;

  SignInPage(
      RedirectTargets redirects,
      RoutingPublisher publisher,
      TenantSessionRepository sessions,
      Admission admission,
      Captchas captchas,
      Brands brands,
      ProviderChoices providers,
      CookiePolicy cookies,
      AuthSettings settings) {
    this.brands = brands;
    this.providers = providers;
    this.redirects = redirects;
    this.publisher = publisher;
    this.sessions = sessions;
    this.admission = admission;
    this.captchas = captchas;
    this.cookies = cookies;
    this.settings = settings.login();
  }

  @GetMapping("/auth/login")
  @Nullable String show(
      @RequestParam Map<String, String> query,
      Visit visit,
      CsrfToken csrf,
      Model model,
      HttpServletResponse response) {
    String next = RedirectTargets.bounded(query.getOrDefault("next", ""));
    Optional<TenantId> asked =
        Optional.ofNullable(visit.hostTenant())
            .or(() -> TenantId.typed(query.getOrDefault("tenant", "")));
    Optional<Caller> caller = Caller.current().or(() -> returnFromImpersonation(visit, response));
    caller.ifPresent(
        who ->
            response.addHeader(
                "Set-Cookie",
                cookies.set(OwnCookie.TENANT, who.tenant().value(), CookiePolicy.LONGEST)));
    caller = caller.filter(who -> asked.isEmpty() || asked.get().equals(who.tenant()));

    boolean stepUp = ErrorCode.MFA_REQUIRED.code().equals(query.get("reason"));
    boolean again =
        stepUp || ErrorCode.REAUTHENTICATION_REQUIRED.code().equals(query.get("reason"));
    if (caller.isPresent() && !next.isEmpty() && mayGoOn(caller.get(), visit, query)) {
      Responses.redirect(response, redirects.after(next, caller.get().tenant()));
      return null;
    }
    if (!settings.page().isEmpty()) {
      // Reading the token sets its cookie, which the external sign-in page will need.
      var unused = csrf.getToken();
      Map<String, String> passedOn = new TreeMap<>(query);
      passedOn.put("next", next);
      Responses.redirect(response, RedirectTargets.withQuery(settings.page(), passedOn));
      return null;
    }
    Optional<TenantId> shown = caller.map(Caller::tenant).or(() -> asked).or(visit::lastTenant);
    shown.ifPresent(tenant -> model.addAttribute("brand", brands.of(tenant)));
    model
        .addAttribute("providers", shown.map(providers::of).orElse(List.of()))
        .addAttribute("reason", again ? query.get("reason") : providerReason(query))
        .addAttribute(
            "passwords",
            query.containsKey("other")
                || shown
                    .flatMap(publisher::tenant)
                    .map(tenant -> tenant.document().signIn().passwords())
                    .orElse(true));
    model
        .addAttribute("fields", settings.fields())
        .addAttribute("stepUp", stepUp)
        .addAttribute("cause", query.getOrDefault("cause", ""));
    model.addAttribute("form", form(query, visit, asked.or(visit::lastTenant), caller, again));
    return "login";
  }

  /** Whether a signed-in user is redirected at once, instead of seeing who is signed in. */
  private static boolean mayGoOn(Caller caller, Visit visit, Map<String, String> query) {
    // The URL was meant for the impersonated user, and would now open with the impersonator's
    // rights.
    boolean impersonationRanOut =
        caller.impersonator() == null
            && visit.sessionCookie().map(SessionCookie::actor).isPresent();
    return !impersonationRanOut
        && !query.containsKey("error")
        && ErrorCode.parse(query.get("reason")).map(RESOLVED_BY_A_SESSION::contains).orElse(true);
  }

  private Form form(
      Map<String, String> query,
      Visit visit,
      Optional<TenantId> named,
      Optional<Caller> caller,
      boolean again) {
    Optional<TenantId> tenant = caller.map(Caller::tenant).or(() -> named);
    String next = RedirectTargets.bounded(query.getOrDefault("next", ""));
    Optional<ErrorCode> error = ErrorCode.parse(query.get("error"));
    Optional<String> typed =
        error.flatMap(any -> visit.cookies().last(OwnCookie.TYPED, Percent::decode));
    Integer renew =
        query.getOrDefault("renew", "").matches("\\d{1,4}")
            ? Integer.valueOf(query.get("renew"))
            : null;
    boolean captcha =
        query.containsKey("captcha") || tenant.filter(this::alwaysAsksCaptcha).isPresent();
    return new Form(
        tenant.map(TenantId::value).orElse(""),
        visit.hostTenant() != null,
        typed
            .or(() -> caller.filter(who -> again).map(who -> who.principal().username().value()))
            .orElse(""),
        next,
        query.containsKey("remember") || (again && visit.rememberCookie().isPresent()),
        error
            .filter(code -> code != ErrorCode.INVALID_REQUEST || renew == null)
            .map(code -> visit.language().text(code.code()))
            .orElse(null),
        ErrorCode.parse(query.get("reason"))
            .map(code -> visit.language().text(code.code()))
            .orElse(null),
        captcha ? captchas.create(visit) : null,
        renew,
        caller.filter(who -> !again).map(Caller::me).orElse(null),
        caller.map(who -> redirects.after(error.isPresent() ? next : "", who.tenant())).orElse(""));
  }

  /** After a refused account, the provider must ask again, or it would send the same one back. */
  private static String providerReason(Map<String, String> query) {
    return query.getOrDefault("cause", "").matches("claim_mismatch|not_linked")
        ? ErrorCode.REAUTHENTICATION_REQUIRED.code()
        : "";
  }

  private boolean alwaysAsksCaptcha(TenantId tenant) {
    return publisher
        .tenant(tenant)
        .filter(found -> found.document().signIn().captcha() == SignInPolicy.Captcha.ALWAYS)
        .isPresent();
  }

  /** When an impersonation has expired, returns to the impersonator's own session. */
  private Optional<Caller> returnFromImpersonation(Visit visit, HttpServletResponse response) {
    return visit
        .sessionCookie()
        .map(SessionCookie::actor)
        .flatMap(
            own ->
                sessions
                    .live(own.id())
                    .map(
                        session -> {
                          new Admitted(session, admission.cookiesFor(own)).enter(visit, response);
                          return Caller.of(session, visit);
                        }));
  }
}
