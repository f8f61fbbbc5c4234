package io.tenantgate.auth.signin.impersonation;

import static java.util.Objects.requireNonNullElse;

import io.tenantgate.auth.foundation.authorization.Caller;
import io.tenantgate.auth.foundation.web.Visit;
import io.tenantgate.auth.session.admission.Admitted;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

/**
 * A change of the browser's identity.
 *
 * @param elsewhere the redirect target, if the change needs another host name
 */
public record IdentitySwitch(Admitted admitted, @Nullable String elsewhere) {
  /** For the API, which names the other host in {@code Location}. */
  Caller.Me answer(Visit visit, HttpServletResponse response) {
    if (elsewhere == null) {
      return admitted.enter(visit, response);
    }
    response.setHeader("Location", elsewhere);
    return Caller.of(admitted.session(), visit).me();
  }

  /** For a page: returns the redirect view. */
  public String redirect(Visit visit, HttpServletResponse response, String here) {
    answer(visit, response);
    return "redirect:" + requireNonNullElse(elsewhere, here);
  }
}
