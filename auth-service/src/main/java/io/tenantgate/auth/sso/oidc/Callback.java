package io.tenantgate.auth.sso.oidc;

import static java.util.Objects.requireNonNullElse;

import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.JWTParser;
import io.tenantgate.auth.signin.RedirectTargets;
import io.tenantgate.common.format.Message;
import io.tenantgate.common.problem.ErrorCode;
import io.tenantgate.common.problem.Refusal;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.text.ParseException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.springframework.security.oauth2.server.authorization.client.RegisteredClient;
import org.springframework.web.servlet.ModelAndView;

/**
 * Where and how the authorization response is sent. It exists only for a registered redirect URI,
 * so every other error can be returned to the client (RFC 6749, 4.1.2.1).
 */
record Callback(RegisteredClient client, String address, String mode, String state, String issuer) {
  static final List<String> MODES = List.of("query", "fragment", "form_post");

  /** Refuses with a page of our own if the client or its address is unknown. */
  static Callback of(TenantServer server, HttpServletRequest request) {
    RegisteredClient client = server.clients().findById(single(request, "client_id"));
    if (client == null || client.getRedirectUris().isEmpty()) {
      throw wrong("client_id");
    }
    Set<String> registered = client.getRedirectUris();
    String asked = single(request, "redirect_uri");
    // OAuth lets a client leave out its only redirect URI. OpenID Connect does not.
    boolean implied =
        asked.isBlank()
            && registered.size() == 1
            && !List.of(value(request, "scope").split(" ", -1)).contains("openid");
    if (!implied && registered.stream().noneMatch(each -> RedirectUris.matches(each, asked))) {
      throw wrong("redirect_uri");
    }
    return new Callback(
        client,
        implied ? registered.iterator().next() : asked,
        forAnswer(request, "response_mode"),
        forAnswer(request, "state"),
        server.issuer());
  }

  static Refusal wrong(String parameter) {
    return Refusal.of(ErrorCode.INVALID_REQUEST, Message.of("client_parameter", parameter));
  }

  static String value(HttpServletRequest request, String name) {
    return requireNonNullElse(request.getParameter(name), "");
  }

  /** A form cannot be posted to a native client's own scheme. */
  boolean hasUsableMode() {
    return mode.isEmpty()
        || (MODES.contains(mode) && (!mode.equals("form_post") || address.matches("https?:.*")));
  }

  ModelAndView answer(Map<String, String> outcome, HttpServletResponse response) {
    Map<String, String> fields = new TreeMap<>(outcome);
    fields.put("state", state);
    fields.put("iss", issuer);
    fields.values().removeIf(String::isEmpty);
    return switch (hasUsableMode() ? mode : "query") {
      case "form_post" -> {
        // Under our usual policy the form would arrive with "Origin: null".
        response.setHeader("Referrer-Policy", "origin");
        yield new ModelAndView("form-post", Map.of("action", address, "fields", fields));
      }
      case "fragment" ->
          new ModelAndView(
              "redirect:" + address + "#" + RedirectTargets.withQuery("", fields).substring(1));
      default -> new ModelAndView("redirect:" + RedirectTargets.withQuery(address, fields));
    };
  }

  /**
   * Request objects are refused, but the client may have said only there how it expects the
   * response. The unverified values are harmless, since they affect only that error response.
   */
  private static String forAnswer(HttpServletRequest request, String name) {
    String plain = value(request, name);
    String object = value(request, "request");
    if (!plain.isEmpty() || object.isEmpty()) {
      return plain;
    }
    try {
      JWTClaimsSet claims = JWTParser.parse(object).getJWTClaimsSet();
      return claims != null && claims.getClaim(name) instanceof String text ? text : "";
    } catch (ParseException | RuntimeException unreadable) {
      return "";
    }
  }

  private static String single(HttpServletRequest request, String name) {
    String[] values = request.getParameterValues(name);
    if (values != null && values.length > 1) {
      throw wrong(name);
    }
    return value(request, name);
  }
}
