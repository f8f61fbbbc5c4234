package io.tenantgate.auth.signin.mfa;

import io.tenantgate.auth.foundation.authorization.Caller;
import io.tenantgate.auth.foundation.pages.Confirmation;
import io.tenantgate.auth.foundation.pages.Form;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;

/** The account pages for second factors. */
@Controller
@RequestMapping("/auth/account")
final class FactorPages {
  private final FactorOwners owners;
  private final Enrolment enrolment;

  FactorPages(FactorOwners owners, Enrolment enrolment) {
    this.owners = owners;
    this.enrolment = enrolment;
  }

  static String showCodes(Enrolment.Added added, Model model) {
    model.addAttribute("added", added);
    return "recovery-codes";
  }

  @GetMapping("/totp")
  String offer(@AuthenticationPrincipal Caller caller, Model model) {
    return page(owners.of(caller), new Form(Map.of()), model);
  }

  @PostMapping("/totp")
  String confirm(
      @AuthenticationPrincipal Caller caller,
      Form form,
      Model model,
      HttpServletResponse response) {
    FactorOwner owner = owners.of(caller);
    return form.attemptTo(
            caller.visit(),
            () -> showCodes(enrolment.confirmTotp(owner, form.value("code"), response), model))
        .orElseGet(() -> page(owner, form, model));
  }

  @PostMapping(params = "do=removeTotp")
  String removeTotp(@AuthenticationPrincipal Caller caller, Form form, Model model) {
    return afterAsking(
        "removeFactor",
        caller,
        form,
        model,
        owner -> {
          enrolment.removeTotp(owner);
          return "redirect:/auth/account?done=factorRemoved";
        });
  }

  @PostMapping(params = "do=removePasskey")
  String removePasskey(@AuthenticationPrincipal Caller caller, Form form, Model model) {
    return afterAsking(
        "removeFactor",
        caller,
        form,
        model,
        owner -> {
          enrolment.removePasskey(owner, form.value("id"));
          return "redirect:/auth/account?done=factorRemoved";
        });
  }

  @PostMapping(params = "do=renewCodes")
  String renewCodes(@AuthenticationPrincipal Caller caller, Form form, Model model) {
    return afterAsking(
        "renewCodes",
        caller,
        form,
        model,
        owner ->
            showCodes(
                new Enrolment.Added(enrolment.renewRecoveryCodes(owner), "/auth/account"), model));
  }

  private String afterAsking(
      String kind, Caller caller, Form form, Model model, Function<FactorOwner, String> step) {
    FactorOwner owner = owners.of(caller);
    Optional<String> done =
        Confirmation.isAnswered(form)
            ? form.attemptTo(caller.visit(), () -> step.apply(owner))
            : Optional.empty();
    return done.orElseGet(() -> Confirmation.ask(model, form, kind));
  }

  private String page(FactorOwner owner, Form form, Model model) {
    model
        .addAttribute("form", form.with("code", ""))
        .addAttribute("offer", enrolment.standingOffer(owner))
        .addAttribute("signingIn", false);
    return "enrol";
  }
}
