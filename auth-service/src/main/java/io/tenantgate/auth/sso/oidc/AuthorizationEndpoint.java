package io.tenantgate.auth.sso.oidc;

import static io.tenantgate.auth.sso.oidc.Callback.value;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.nimbusds.jwt.JWTClaimsSet;
import io.tenantgate.auth.foundation.web.Responses;
import io.tenantgate.auth.foundation.web.Visit;
import io.tenantgate.auth.sso.client.Issuers;
import io.tenantgate.auth.sso.client.SingleSignOn;
import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.problem.ErrorCode;
import io.tenantgate.common.problem.Refusal;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.springframework.security.authentication.AnonymousAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.oauth2.core.OAuth2AuthenticationException;
import org.springframework.security.oauth2.core.OAuth2Error;
import org.springframework.security.oauth2.core.OAuth2ErrorCodes;
import org.springframework.security.oauth2.server.authorization.authentication.OAuth2AuthorizationCodeRequestAuthenticationException;
import org.springframework.security.oauth2.server.authorization.authentication.OAuth2AuthorizationCodeRequestAuthenticationToken;
import org.springframework.security.oauth2.server.authorization.web.authentication.OAuth2AuthorizationCodeRequestAuthenticationConverter;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.servlet.ModelAndView;

/** Where a client sends a browser to get an authorization code. */
@Controller
@RequestMapping(Issuers.PATH + "/oauth2/authorize")
final class AuthorizationEndpoint {
  private static final Authentication NO_ONE =
      new AnonymousAuthenticationToken(
          "anonymous", "anonymous", AuthorityUtils.createAuthorityList("ROLE_ANONYMOUS"));

  /** Each has an error of its own name (OpenID Connect Core 3.1.2.6). */
  private static final List<String> UNSUPPORTED = List.of("request", "request_uri", "registration");

  private static final int MAX_KEPT_LENGTH = 512;

  private final TenantServer.Factory servers;
  private final SingleSignOn sso;
  private final IssuerKeys keys;

  AuthorizationEndpoint(TenantServer.Factory servers, SingleSignOn sso, IssuerKeys keys) {
    this.servers = servers;
    this.sso = sso;
    this.keys = keys;
  }

  @PostMapping
  void posted(HttpServletRequest request, HttpServletResponse response) {
    Responses.repeatAsGet(request, response);
  }

  @GetMapping
  ModelAndView authorize(
      Visit visit,
      @PathVariable TenantId tenant,
      HttpServletRequest request,
      HttpServletResponse response)
      throws IOException, ServletException {
    return servers.serve(
        visit,
        tenant,
        server -> {
          Callback callback = Callback.of(server, request);
          try {
            check(request, callback);
            return decide(server, tenant, callback, request, response);
          } catch (OAuth2AuthenticationException e) {
            OAuth2Error error = e.getError();
            return callback.answer(
                Map.of(
                    "error",
                    error.getErrorCode(),
                    "error_description",
                    requireNonNullElse(error.getDescription(), "")),
                response);
          }
        });
  }

  private ModelAndView decide(
      TenantServer server,
      TenantId tenant,
      Callback callback,
      HttpServletRequest request,
      HttpServletResponse response) {
    List<String> prompt = List.of(value(request, "prompt").split(" ", -1));
    boolean silent = prompt.contains("none");
    long maxAge =
        prompt.contains("login") || prompt.contains("select_account") ? 0 : maxAge(request);
    Optional<SingleSignOn.Found> found = sso.find(request, tenant, maxAge, silent);
    boolean otherPerson = found.isPresent() && !fitsHint(tenant, request, found.get());
    Authentication person =
        found.isEmpty() || otherPerson
            ? NO_ONE
            : TenantAuthorizations.principal(found.get().session());
    OAuth2AuthorizationCodeRequestAuthenticationToken asked = read(request, callback, person);
    try {
      var granted =
          (OAuth2AuthorizationCodeRequestAuthenticationToken)
              requireNonNull(server.authorization().authenticate(asked));
      return callback.answer(
          Map.of("code", requireNonNull(granted.getAuthorizationCode()).getTokenValue()), response);
    } catch (OAuth2AuthorizationCodeRequestAuthenticationException e) {
      boolean lacksOnlyAPerson = asked.isValidated() && person.equals(NO_ONE);
      if (!lacksOnlyAPerson) {
        throw e;
      }
      if (silent || (otherPerson && found.get().isNew())) {
        throw new OAuth2AuthenticationException("login_required");
      }
      return new ModelAndView(
          "redirect:"
              + sso.signInAddress(request, tenant, otherPerson || maxAge != Long.MAX_VALUE));
    }
  }

  /**
   * A hint that cannot be verified, perhaps because its key is gone, identifies no one. It matches
   * only a user who has just signed in.
   */
  private boolean fitsHint(TenantId tenant, HttpServletRequest request, SingleSignOn.Found found) {
    String hint = value(request, "id_token_hint");
    return hint.isEmpty()
        || keys.readIdToken(tenant, hint)
            .map(JWTClaimsSet::getSubject)
            .map(found.session().identity().userId()::equals)
            .orElse(found.isNew());
  }

  /** What the library does not check. */
  private static void check(HttpServletRequest request, Callback callback) {
    for (String name : UNSUPPORTED) {
      if (!value(request, name).isBlank()) {
        throw new OAuth2AuthenticationException(name + "_not_supported");
      }
    }
    if (!callback.hasUsableMode()) {
      throw invalid("response_mode");
    }
    if (!value(request, "max_age").matches("\\d{0,12}")) {
      throw invalid("max_age");
    }
    for (String name : TenantAuthorizations.KEPT) {
      if (value(request, name).length() > MAX_KEPT_LENGTH) {
        throw invalid(name);
      }
    }
  }

  /** Scopes that the client may not have are left out, as OpenID Connect asks. */
  private static OAuth2AuthorizationCodeRequestAuthenticationToken read(
      HttpServletRequest request, Callback callback, Authentication person) {
    if (!(new OAuth2AuthorizationCodeRequestAuthenticationConverter().convert(request)
        instanceof OAuth2AuthorizationCodeRequestAuthenticationToken sent)) {
      throw Refusal.of(ErrorCode.METHOD_NOT_ALLOWED);
    }
    Set<String> scopes = new HashSet<>(sent.getScopes());
    scopes.retainAll(callback.client().getScopes());
    return new OAuth2AuthorizationCodeRequestAuthenticationToken(
        sent.getAuthorizationUri(),
        sent.getClientId(),
        person,
        sent.getRedirectUri(),
        sent.getState(),
        scopes,
        sent.getAdditionalParameters());
  }

  private static long maxAge(HttpServletRequest request) {
    String text = value(request, "max_age");
    return text.isEmpty() ? Long.MAX_VALUE : Long.parseLong(text);
  }

  private static OAuth2AuthenticationException invalid(String parameter) {
    return new OAuth2AuthenticationException(
        new OAuth2Error(
            OAuth2ErrorCodes.INVALID_REQUEST, "OAuth 2.0 Parameter: " + parameter, null));
  }
}
