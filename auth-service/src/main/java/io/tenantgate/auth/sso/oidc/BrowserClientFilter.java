package io.tenantgate.auth.sso.oidc;

import io.tenantgate.auth.sso.client.Client;
import io.tenantgate.auth.sso.client.ClientProtocol;
import io.tenantgate.auth.sso.client.ClientRepository;
import io.tenantgate.common.http.HeaderNames;
import io.tenantgate.common.http.IssuerPath;
import io.tenantgate.common.http.Origin;
import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.problem.ErrorCode;
import io.tenantgate.common.problem.Refusal;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Optional;
import java.util.stream.Stream;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.http.HttpHeaders;
import org.springframework.stereotype.Component;
import org.springframework.web.filter.OncePerRequestFilter;

/**
 * CORS for clients that run in a browser. Any page may read discovery and the keys, and a public
 * client's own pages may use its tokens. Neither may send credentials. The gateway handles the
 * origins that the operator lists.
 */
@Component
@Order(Ordered.HIGHEST_PRECEDENCE + 20)
final class BrowserClientFilter extends OncePerRequestFilter {
  private final ClientRepository applications;

  BrowserClientFilter(ClientRepository applications) {
    this.applications = applications;
  }

  @Override
  protected void doFilterInternal(
      HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws ServletException, IOException {
    IssuerPath path = IssuerPath.parse(request.getRequestURI()).orElse(null);
    if (path == null) {
      chain.doFilter(request, response);
      return;
    }
    String origin = request.getHeader(HeaderNames.INTERNAL_UNLISTED_ORIGIN);
    boolean preflight = origin != null && request.getMethod().equals("OPTIONS");
    if (path.kind() == IssuerPath.Kind.DOCUMENT) {
      response.setHeader(HttpHeaders.ACCESS_CONTROL_ALLOW_ORIGIN, "*");
    } else if (origin != null) {
      // Only a request to the token endpoints names its client.
      boolean named = path.kind() == IssuerPath.Kind.TOKENS && !preflight;
      if (isPublicClients(origin, named ? named(path.tenant(), request) : all(path.tenant()))) {
        response.setHeader(HttpHeaders.ACCESS_CONTROL_ALLOW_ORIGIN, origin);
        response.setHeader(
            HttpHeaders.ACCESS_CONTROL_EXPOSE_HEADERS, "WWW-Authenticate, Retry-After");
      } else if (!request.getMethod().equals("GET")) {
        throw Refusal.of(ErrorCode.CROSS_ORIGIN);
      }
    }
    if (preflight) {
      allow(request, response);
    } else {
      chain.doFilter(request, response);
    }
  }

  private Stream<ClientRepository.Row> named(TenantId tenant, HttpServletRequest request) {
    return applications
        .find(tenant, Callback.value(request, "client_id"), ClientProtocol.OIDC)
        .stream();
  }

  private Stream<ClientRepository.Row> all(TenantId tenant) {
    return applications.all(tenant).stream();
  }

  private static boolean isPublicClients(String origin, Stream<ClientRepository.Row> clients) {
    return clients
        .map(ClientRepository.Row::read)
        .filter(application -> application.protocol() == ClientProtocol.OIDC && application.open())
        .map(Client::redirectUris)
        .flatMap(addresses -> addresses.stream().map(RedirectUris::origin))
        .flatMap(Optional::stream)
        .map(Origin::value)
        .anyMatch(origin::equals);
  }

  private static void allow(HttpServletRequest request, HttpServletResponse response) {
    response.setStatus(204);
    response.setHeader(HttpHeaders.ACCESS_CONTROL_ALLOW_METHODS, "GET, POST");
    response.setHeader(HttpHeaders.ACCESS_CONTROL_MAX_AGE, "600");
    // Listed by name, since a wildcard does not cover Authorization.
    String asked = request.getHeader(HttpHeaders.ACCESS_CONTROL_REQUEST_HEADERS);
    if (asked != null && asked.length() <= 1024) {
      response.setHeader(HttpHeaders.ACCESS_CONTROL_ALLOW_HEADERS, asked);
    }
  }
}
