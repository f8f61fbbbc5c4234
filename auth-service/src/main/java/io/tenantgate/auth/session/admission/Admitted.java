package io.tenantgate.auth.session.admission;

import io.tenantgate.auth.foundation.authorization.Caller;
import io.tenantgate.auth.foundation.web.Responses;
import io.tenantgate.auth.foundation.web.Visit;
import io.tenantgate.common.session.StoredSession;
import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import java.util.stream.Stream;

/** A new session, and the {@code Set-Cookie} values that go with it. */
public record Admitted(StoredSession session, List<String> cookies) {
  public Admitted withCookie(String cookie) {
    return new Admitted(session, Stream.concat(cookies.stream(), Stream.of(cookie)).toList());
  }

  /** Sets the session's cookies on the response. */
  public Caller.Me enter(Visit visit, HttpServletResponse response) {
    Responses.setCookies(response, cookies);
    // Tenants share URLs, so even an ETag cached for the previous tenant could bring back its
    // response.
    if (visit.lastTenant().filter(last -> !last.equals(session.id().tenant())).isPresent()) {
      response.setHeader("Clear-Site-Data", "\"cache\"");
    }
    return Caller.of(session, visit).me();
  }

  @Override
  public String toString() {
    return "Admitted[" + session.id() + "]";
  }
}
