package io.tenantgate.auth.admin.check;

import io.tenantgate.auth.foundation.authorization.Caller;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** {@code /auth/api/admin/checks}. */
@RestController
final class ChecksApi {
  private final InstallationChecks checks;

  ChecksApi(InstallationChecks checks) {
    this.checks = checks;
  }

  @GetMapping("/auth/api/admin/checks")
  InstallationChecks.Report run(@AuthenticationPrincipal Caller caller) {
    return checks.run(caller);
  }
}
