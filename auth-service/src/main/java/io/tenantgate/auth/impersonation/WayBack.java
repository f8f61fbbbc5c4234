package io.tenantgate.auth.impersonation;

import io.tenantgate.auth.web.Visit;
import jakarta.servlet.http.HttpServletResponse;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.PostMapping;

/** The button in the banner that our pages show while impersonating. */
@Controller
final class WayBack {
  private final Impersonation impersonation;

  WayBack(Impersonation impersonation) {
    this.impersonation = impersonation;
  }

  @PostMapping("/auth/impersonation/stop")
  String stop(Visit visit, HttpServletResponse response) {
    impersonation.end(visit).enter(visit, response);
    return "redirect:/auth/admin";
  }
}
