package io.tenantgate.auth.account.recovery;

import io.tenantgate.auth.foundation.authorization.Caller;
import io.tenantgate.auth.foundation.web.Fields;
import io.tenantgate.auth.foundation.web.Submission;
import io.tenantgate.auth.foundation.web.Visit;
import java.util.List;
import org.springframework.http.HttpStatus;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.node.ObjectNode;

/** The same steps as the pages, for a custom front end. */
@RestController
@RequestMapping("/auth/api")
final class RecoveryApi {
  private final AccountRecovery service;

  RecoveryApi(AccountRecovery service) {
    this.service = service;
  }

  @PostMapping("/password-reset")
  @ResponseStatus(HttpStatus.ACCEPTED)
  void askForReset(Visit visit, Submission<AccountRecovery.Account> body) {
    service.askForReset(visit, body);
  }

  @PostMapping("/password-reset/confirm")
  @ResponseStatus(HttpStatus.NO_CONTENT)
  void setPassword(Visit visit, ObjectNode body) {
    List<String> sent =
        Fields.read(body, fields -> List.of(fields.text("token"), fields.text("password")));
    service.setPassword(
        visit,
        service.openPasswordLink(sent.get(0)).orElseThrow(AccountRecovery::invalid),
        "password",
        sent.get(1));
  }

  @PostMapping("/find-tenant")
  @ResponseStatus(HttpStatus.ACCEPTED)
  void askForTenants(Visit visit, Submission<AccountRecovery.Address> body) {
    service.askForTenants(visit, body);
  }

  @PostMapping("/me/email")
  @ResponseStatus(HttpStatus.ACCEPTED)
  void askForAddress(
      @AuthenticationPrincipal Caller caller, Submission<AccountRecovery.Address> body) {
    service.askForAddress(caller, body);
  }

  @PostMapping("/verify-email")
  @ResponseStatus(HttpStatus.NO_CONTENT)
  void setAddress(Visit visit, ObjectNode body) {
    service.setAddress(
        visit,
        service
            .openAddressLink(Fields.read(body, fields -> fields.text("token")))
            .orElseThrow(AccountRecovery::invalid));
  }
}
