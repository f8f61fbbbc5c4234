package io.tenantgate.auth.oidc;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.tenantgate.auth.application.Issuers;
import io.tenantgate.auth.application.SharedSession;
import io.tenantgate.auth.signin.Destinations;
import io.tenantgate.auth.web.Replies;
import io.tenantgate.auth.web.Visit;
import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.problem.ErrorCode;
import io.tenantgate.common.problem.Refusal;
import io.tenantgate.common.session.StoredSession;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.springframework.security.authentication.AnonymousAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.oauth2.server.authorization.authentication.OAuth2AuthorizationCodeRequestAuthenticationException;
import org.springframework.security.oauth2.server.authorization.authentication.OAuth2AuthorizationCodeRequestAuthenticationToken;
import org.springframework.security.oauth2.server.authorization.client.RegisteredClient;
import org.springframework.security.oauth2.server.authorization.web.authentication.OAuth2AuthorizationCodeRequestAuthenticationConverter;
import org.springframework.stereotype.Controller;
import org.springframework.util.StringUtils;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;

/** Where an application sends a browser, to get it back with a code. */
@Controller
@RequestMapping(Issuers.PATH + "/oauth2/authorize")
final class AuthorizationEndpoint {
  private static final Authentication NO_ONE =
      new AnonymousAuthenticationToken(
          "anonymous", "anonymous", AuthorityUtils.createAuthorityList("ROLE_ANONYMOUS"));

  private final TenantServer.Factory servers;
  private final SharedSession shared;

  AuthorizationEndpoint(TenantServer.Factory servers, SharedSession shared) {
    this.servers = servers;
    this.shared = shared;
  }

  @PostMapping
  void posted(HttpServletRequest request, HttpServletResponse response) {
    Replies.repeatAsGet(request, response);
  }

  @GetMapping
  void authorize(
      Visit visit,
      @PathVariable TenantId tenant,
      HttpServletRequest request,
      HttpServletResponse response)
      throws IOException, ServletException {
    servers.serve(
        visit, tenant, server -> Replies.redirect(response, destination(server, tenant, request)));
  }

  private String destination(TenantServer server, TenantId tenant, HttpServletRequest request) {
    List<String> prompt =
        List.of(requireNonNullElse(request.getParameter("prompt"), "").split(" ", -1));
    long maxAge =
        prompt.contains("login") || prompt.contains("select_account")
            ? 0
            : maxAge(request.getParameter("max_age"));
    Optional<StoredSession> session =
        shared.find(request, tenant, maxAge).map(SharedSession.Found::session);
    OAuth2AuthorizationCodeRequestAuthenticationToken asked = null;
    try {
      asked = read(server, request, session.map(TenantAuthorizations::principal).orElse(NO_ONE));
      var granted =
          (OAuth2AuthorizationCodeRequestAuthenticationToken)
              requireNonNull(server.authorization().authenticate(asked));
      return back(
          server,
          granted,
          Map.of("code", requireNonNull(granted.getAuthorizationCode()).getTokenValue()));
    } catch (OAuth2AuthorizationCodeRequestAuthenticationException e) {
      boolean lacksOnlyAPerson = asked != null && asked.isValidated() && session.isEmpty();
      if (lacksOnlyAPerson && !prompt.contains("none")) {
        return shared.signInAddress(request, tenant, maxAge != Long.MAX_VALUE);
      }
      var refused = e.getAuthorizationCodeRequestAuthentication();
      String description = requireNonNullElse(e.getError().getDescription(), "");
      if (refused == null || !StringUtils.hasText(refused.getRedirectUri())) {
        throw Refusal.of(
            ErrorCode.INVALID_REQUEST,
            "The application’s request has a wrong or missing "
                + description.replaceFirst(".*: ", "")
                + ".");
      }
      return back(
          server,
          refused,
          lacksOnlyAPerson
              ? Map.of("error", "login_required")
              : Map.of("error", e.getError().getErrorCode(), "error_description", description));
    }
  }

  /** Scopes that the application may not have are left out, as OpenID Connect asks. */
  private static OAuth2AuthorizationCodeRequestAuthenticationToken read(
      TenantServer server, HttpServletRequest request, Authentication person) {
    if (!(new OAuth2AuthorizationCodeRequestAuthenticationConverter().convert(request)
        instanceof OAuth2AuthorizationCodeRequestAuthenticationToken sent)) {
      throw Refusal.of(ErrorCode.METHOD_NOT_ALLOWED);
    }
    RegisteredClient client = server.clients().findById(sent.getClientId());
    // The library checks the grant type first, and would send that error to any redirect_uri.
    if (client == null || client.getRedirectUris().isEmpty()) {
      throw Refusal.of(
          ErrorCode.INVALID_REQUEST, "The application’s request has a wrong or missing client_id.");
    }
    Set<String> scopes = new HashSet<>(sent.getScopes());
    scopes.retainAll(client.getScopes());
    return new OAuth2AuthorizationCodeRequestAuthenticationToken(
        sent.getAuthorizationUri(),
        sent.getClientId(),
        person,
        sent.getRedirectUri(),
        sent.getState(),
        scopes,
        sent.getAdditionalParameters());
  }

  private static String back(
      TenantServer server,
      OAuth2AuthorizationCodeRequestAuthenticationToken request,
      Map<String, String> outcome) {
    Map<String, String> query = new TreeMap<>(outcome);
    query.put("state", requireNonNullElse(request.getState(), ""));
    query.put("iss", server.issuer());
    return Destinations.withQuery(requireNonNull(request.getRedirectUri()), query);
  }

  private static long maxAge(@Nullable String text) {
    if (text == null || text.isEmpty()) {
      return Long.MAX_VALUE;
    }
    if (!text.matches("\\d{1,12}")) {
      throw Refusal.of(
          ErrorCode.INVALID_REQUEST, "The application’s request has a wrong or missing max_age.");
    }
    return Long.parseLong(text);
  }
}
