package io.tenantgate.auth.signin.mfa;

import io.tenantgate.auth.directory.credential.Factors;
import io.tenantgate.auth.directory.credential.Totp;
import io.tenantgate.auth.directory.user.Users;
import io.tenantgate.auth.foundation.authorization.Caller;
import io.tenantgate.auth.foundation.pages.PageFormatter;
import io.tenantgate.auth.foundation.web.Fields;
import io.tenantgate.auth.foundation.web.Parsers;
import io.tenantgate.auth.foundation.web.Visit;
import io.tenantgate.common.name.PlainText;
import io.tenantgate.common.problem.ErrorCode;
import io.tenantgate.common.problem.Refusal;
import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import java.util.Map;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The factors under {@code /auth/api/me}. */
@RestController
@RequestMapping("/auth/api/me")
final class FactorApi {
  private final FactorOwners owners;
  private final Enrolment enrolment;
  private final Factors factors;
  private final Users users;
  private final PageFormatter say;

  FactorApi(
      FactorOwners owners, Enrolment enrolment, Factors factors, Users users, PageFormatter say) {
    this.owners = owners;
    this.enrolment = enrolment;
    this.factors = factors;
    this.users = users;
    this.say = say;
  }

  @GetMapping("/factors")
  Factors.View list(@AuthenticationPrincipal Caller caller) {
    return factors.of(
        users
            .find(caller.tenant(), caller.userId())
            .orElseThrow(() -> Refusal.of(ErrorCode.UNAUTHENTICATED)));
  }

  @PostMapping("/totp")
  Totp.Offer offerTotp(Visit visit) {
    return enrolment.offerTotp(owners.of(visit));
  }

  @PostMapping("/totp/confirm")
  Enrolment.Added confirmTotp(Visit visit, ObjectNode body, HttpServletResponse response) {
    return enrolment.confirmTotp(
        owners.of(visit), Fields.read(body, fields -> fields.text("code")), response);
  }

  @DeleteMapping("/totp")
  @ResponseStatus(HttpStatus.NO_CONTENT)
  void removeTotp(@AuthenticationPrincipal Caller caller) {
    enrolment.removeTotp(owners.of(caller));
  }

  @PostMapping("/recovery-codes")
  Map<String, List<String>> renewRecoveryCodes(@AuthenticationPrincipal Caller caller) {
    return Map.of("recoveryCodes", enrolment.renewRecoveryCodes(owners.of(caller)));
  }

  @PostMapping("/passkeys/options")
  JsonNode passkeyOptions(Visit visit) {
    return enrolment.passkeyOptions(owners.of(visit));
  }

  /** A passkey without a name is named after the device that created it. */
  @PostMapping("/passkeys")
  ResponseEntity<Enrolment.Added> addPasskey(
      Visit visit, ObjectNode body, HttpServletResponse response) {
    FactorOwner owner = owners.of(visit);
    Map.Entry<String, JsonNode> sent =
        Fields.read(
            body,
            fields ->
                Map.entry(
                    fields
                        .optional("name", Parsers.line(100))
                        .orElseGet(() -> PlainText.clip(say.device(visit.userAgent()), 90)),
                    fields.opaque("credential")));
    Enrolment.Added added = enrolment.addPasskey(owner, sent.getKey(), sent.getValue(), response);
    return ResponseEntity.ok().header("Location", added.destination()).body(added);
  }

  @DeleteMapping("/passkeys/{id}")
  @ResponseStatus(HttpStatus.NO_CONTENT)
  void removePasskey(@AuthenticationPrincipal Caller caller, @PathVariable String id) {
    enrolment.removePasskey(owners.of(caller), id);
  }
}
