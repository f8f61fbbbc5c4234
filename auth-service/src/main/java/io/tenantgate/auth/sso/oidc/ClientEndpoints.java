package io.tenantgate.auth.sso.oidc;

import static java.util.Objects.requireNonNullElse;

import io.tenantgate.auth.foundation.store.ChangeFeed;
import io.tenantgate.auth.foundation.web.Responses;
import io.tenantgate.auth.foundation.web.Visit;
import io.tenantgate.auth.sso.client.Issuers;
import io.tenantgate.common.format.StoredJson;
import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.problem.ErrorCode;
import io.tenantgate.common.problem.Refusal;
import jakarta.servlet.Filter;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Map;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.springframework.security.authentication.AuthenticationManager;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextImpl;
import org.springframework.security.oauth2.core.ClientAuthenticationMethod;
import org.springframework.security.oauth2.core.OAuth2AuthenticationException;
import org.springframework.security.oauth2.core.OAuth2ErrorCodes;
import org.springframework.security.oauth2.server.authorization.authentication.OAuth2ClientAuthenticationToken;
import org.springframework.security.oauth2.server.authorization.client.RegisteredClient;
import org.springframework.security.oauth2.server.authorization.web.OAuth2ClientAuthenticationFilter;
import org.springframework.security.oauth2.server.authorization.web.OAuth2TokenEndpointFilter;
import org.springframework.security.oauth2.server.authorization.web.OAuth2TokenIntrospectionEndpointFilter;
import org.springframework.security.oauth2.server.authorization.web.OAuth2TokenRevocationEndpointFilter;
import org.springframework.security.web.util.matcher.AnyRequestMatcher;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;

/** Endpoints that a client calls with its own credentials, served by the library's filters. */
@Controller
@RequestMapping(Issuers.PATH + "/oauth2")
final class ClientEndpoints {
  private static final String ANY_PATH = "/**";

  private final TenantServer.Factory servers;
  private final ChangeFeed feed;

  ClientEndpoints(TenantServer.Factory servers, ChangeFeed feed) {
    this.servers = servers;
    this.feed = feed;
  }

  @PostMapping("/token")
  void token(
      @PathVariable TenantId tenant, HttpServletRequest request, HttpServletResponse response)
      throws IOException, ServletException {
    serve(
        tenant,
        request,
        response,
        "refresh_token".equals(request.getParameter("grant_type")),
        OAuth2TokenEndpointFilter::new);
  }

  @PostMapping("/introspect")
  void introspect(
      @PathVariable TenantId tenant, HttpServletRequest request, HttpServletResponse response)
      throws IOException, ServletException {
    serve(tenant, request, response, false, OAuth2TokenIntrospectionEndpointFilter::new);
  }

  @PostMapping("/revoke")
  void revoke(
      @PathVariable TenantId tenant, HttpServletRequest request, HttpServletResponse response)
      throws IOException, ServletException {
    serve(tenant, request, response, true, OAuth2TokenRevocationEndpointFilter::new);
    // A token that is already revoked gets 200 too, and the first call may still be waiting.
    if (response.getStatus() == HttpServletResponse.SC_OK) {
      feed.awaitGateways();
    }
  }

  /**
   * @param nameSuffices whether a public client, which has nothing but its id, may make this call
   */
  private void serve(
      TenantId tenant,
      HttpServletRequest request,
      HttpServletResponse response,
      boolean nameSuffices,
      BiFunction<AuthenticationManager, String, Filter> endpoint)
      throws IOException, ServletException {
    // The caller here is the client, not the user in the cookies.
    SecurityContextHolder.clearContext();
    servers.serve(
        Visit.of(request),
        tenant,
        server -> {
          var authentication =
              new OAuth2ClientAuthenticationFilter(
                  server.clientAuthentication(), AnyRequestMatcher.INSTANCE);
          authentication.setAuthenticationFailureHandler(
              (same, alsoSame, failure) ->
                  refuse(
                      request,
                      response,
                      ((OAuth2AuthenticationException) failure).getError().getErrorCode()));
          authentication.doFilter(
              request,
              response,
              (same, alsoSame) -> {
                Authentication client = SecurityContextHolder.getContext().getAuthentication();
                if (client == null && nameSuffices) {
                  client = publicClient(server, request);
                }
                if (client == null) {
                  refuse(request, response, OAuth2ErrorCodes.INVALID_CLIENT);
                  return;
                }
                SecurityContextHolder.setContext(new SecurityContextImpl(client));
                endpoint
                    .apply(server.operations(), ANY_PATH)
                    .doFilter(
                        request,
                        response,
                        (unserved, unanswered) -> {
                          throw Refusal.of(ErrorCode.NOT_FOUND);
                        });
              });
          return server;
        });
  }

  private static void refuse(HttpServletRequest request, HttpServletResponse response, String error)
      throws IOException {
    SecurityContextHolder.clearContext();
    boolean unknown = error.equals(OAuth2ErrorCodes.INVALID_CLIENT);
    // RFC 6749, 5.2. A client that named itself in the form is not asked to use Basic.
    if (unknown
        && (request.getHeader("Authorization") != null
            || request.getParameter("client_id") == null)) {
      response.setHeader("WWW-Authenticate", "Basic realm=\"Tenantgate\", charset=\"UTF-8\"");
    }
    response.setStatus(unknown ? 401 : 400);
    Responses.json(response, StoredJson.write(Map.of("error", error)));
  }

  /** The library authenticates public clients only by PKCE, which a refresh request lacks. */
  private static @Nullable Authentication publicClient(
      TenantServer server, HttpServletRequest request) {
    RegisteredClient client =
        server.clients().findById(requireNonNullElse(request.getParameter("client_id"), ""));
    return client != null
            && client.getClientAuthenticationMethods().contains(ClientAuthenticationMethod.NONE)
        ? new OAuth2ClientAuthenticationToken(client, ClientAuthenticationMethod.NONE, null)
        : null;
  }
}
