package io.tenantgate.common.problem;

import io.tenantgate.common.format.Percent;
import io.tenantgate.common.format.StoredJson;
import io.tenantgate.common.http.HeaderNames;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A refusal as it goes on the wire, the same from both services: RFC 9457 JSON for programs, and
 * for a page navigation a redirect to sign in or a readable page.
 */
public record Answer(int status, Map<String, String> headers, String body) {
  private static final Set<ErrorCode> CURED_BY_SIGNING_IN =
      Set.of(
          ErrorCode.TENANT_MISMATCH,
          ErrorCode.TENANT_SUSPENDED,
          ErrorCode.CSRF,
          ErrorCode.FORBIDDEN);

  private static final String PAGE =
      """
      <!doctype html>
      <html lang="%s"><head><meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <title>%s</title><link rel="icon" href="/auth/assets/icon.svg">
      <link rel="stylesheet" href="/auth/assets/tenantgate.css"></head>
      <body class="centered"><main class="card"><h1>%2$s</h1><p>%s</p>%s
      <p class="fine"><code>%s</code> · %s <code>%s</code></p></main></body></html>
      """;

  public static Answer problem(Refusal refusal, Language language, String requestId) {
    Map<String, Object> problem = new LinkedHashMap<>();
    problem.put("title", title(refusal, language));
    problem.put("status", refusal.status());
    problem.put("code", refusal.code());
    problem.put("detail", refusal.detail(language));
    problem.put("requestId", requestId);
    if (refusal.code() == ErrorCode.INVALID_REQUEST || !refusal.errors().isEmpty()) {
      problem.put(
          "errors",
          refusal.errors().stream()
              .map(
                  error ->
                      new Refusal.FieldError(error.field(), language.translate(error.reason())))
              .toList());
    }
    return new Answer(
        refusal.status(), headers(refusal, "application/problem+json"), StoredJson.write(problem));
  }

  /** In the form that suits the request. {@code target} is its raw path with its query. */
  public static Answer to(
      Refusal refusal,
      String method,
      String target,
      Function<String, @Nullable String> header,
      Language language,
      String requestId) {
    // A form of ours that wants a new sign-in leads to one, and from there back to its page.
    boolean submittedForm =
        "navigate".equals(header.apply("Sec-Fetch-Mode"))
            && (refusal.status() != 401
                || (refusal.code() == ErrorCode.REAUTHENTICATION_REQUIRED
                    && target.startsWith("/auth/")));
    return submittedForm || isNavigation(method, header)
        ? page(refusal, language, requestId, target)
        : problem(refusal, language, requestId);
  }

  private static Answer page(Refusal refusal, Language language, String requestId, String target) {
    if (refusal.status() == 401) {
      return new Answer(
          302,
          Map.of("Location", signInAddress(refusal.code(), target), "Cache-Control", "no-store"),
          "");
    }
    String link =
        CURED_BY_SIGNING_IN.contains(refusal.code())
            ? "<p><a class=\"button\" href=\"/auth/login\">"
                + language.text("page.sign_in")
                + "</a></p>"
            : "";
    String page =
        PAGE.formatted(
            language.tag(),
            escape(title(refusal, language)),
            escape(refusal.detail(language)),
            link,
            refusal.code().code(),
            language.text("page.request"),
            escape(requestId));
    return new Answer(refusal.status(), headers(refusal, "text/html;charset=UTF-8"), page);
  }

  public static String signInAddress(ErrorCode reason, String target) {
    boolean explained = reason != ErrorCode.UNAUTHENTICATED && reason != ErrorCode.TENANT_MISSING;
    return "/auth/login?next="
        + Percent.encode(target)
        + (explained ? "&reason=" + reason.code() : "");
  }

  /** Whether a person is loading a page, as opposed to a script or a program asking. */
  private static boolean isNavigation(String method, Function<String, @Nullable String> header) {
    String accept = header.apply("Accept");
    String mode = header.apply("Sec-Fetch-Mode");
    return method.equals("GET")
        && accept != null
        && accept.toLowerCase(Locale.ROOT).contains("text/html")
        && (mode == null || mode.equals("navigate"))
        && !"websocket".equalsIgnoreCase(header.apply("Upgrade"))
        && !"XMLHttpRequest".equals(header.apply("X-Requested-With"));
  }

  private static String title(Refusal refusal, Language language) {
    return language.text(
        refusal.code() == ErrorCode.MAINTENANCE
            ? "title.maintenance"
            : "title." + refusal.status());
  }

  private static Map<String, String> headers(Refusal refusal, String contentType) {
    Map<String, String> headers = new HashMap<>(HeaderNames.OWN_PAGE_HEADERS);
    headers.put("Content-Type", contentType);
    headers.put("Cache-Control", "no-store");
    if (refusal.retryAfterSeconds() > 0) {
      headers.put("Retry-After", Long.toString(refusal.retryAfterSeconds()));
    }
    return headers;
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
  }
}
