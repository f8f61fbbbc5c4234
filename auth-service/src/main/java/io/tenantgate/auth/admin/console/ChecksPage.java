package io.tenantgate.auth.admin.console;

import io.tenantgate.auth.admin.check.InstallationChecks;
import io.tenantgate.auth.foundation.authorization.Caller;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;

/** The checks of the installation. */
@Controller
final class ChecksPage {
  private final InstallationChecks checks;

  ChecksPage(InstallationChecks checks) {
    this.checks = checks;
  }

  @GetMapping("/auth/admin/checks")
  String show(@AuthenticationPrincipal Caller caller, Model model) {
    model.addAttribute("findings", checks.run(caller).items());
    return "console/checks";
  }
}
