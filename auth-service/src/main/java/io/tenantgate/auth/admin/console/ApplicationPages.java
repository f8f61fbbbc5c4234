package io.tenantgate.auth.admin.console;

import io.tenantgate.auth.foundation.authorization.Caller;
import io.tenantgate.auth.foundation.pages.Form;
import io.tenantgate.auth.foundation.pages.FormJson;
import io.tenantgate.auth.foundation.pages.Question;
import io.tenantgate.auth.foundation.web.PageRequest;
import io.tenantgate.auth.sso.client.ApplicationAdmin;
import io.tenantgate.auth.sso.client.Issuers;
import io.tenantgate.common.name.TenantId;
import java.util.Map;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import tools.jackson.databind.node.ObjectNode;

/** The applications that sign a tenant's people in through us. */
@Controller
@RequestMapping(TenantPages.PATH + "/clients")
final class ApplicationPages {
  private final TenantPages pages;
  private final ApplicationAdmin applications;
  private final Issuers issuers;

  ApplicationPages(TenantPages pages, ApplicationAdmin applications, Issuers issuers) {
    this.pages = pages;
    this.applications = applications;
    this.issuers = issuers;
  }

  @GetMapping
  String list(@PathVariable TenantId tenant, PageRequest page, Model model) {
    return listPage(tenant, page, new Form(Map.of("pkce", "true")), model);
  }

  /** No redirect follows, since the secret is shown this once and stored nowhere. */
  @PostMapping
  String create(
      @AuthenticationPrincipal Caller caller,
      @PathVariable TenantId tenant,
      Form form,
      PageRequest page,
      Model model) {
    pages.openToManage(tenant, model);
    String id = form.value("id").strip();
    return form.attemptTo(
            caller.visit(),
            () -> {
              TenantPages.requireFree(() -> applications.get(tenant, id));
              return shown(
                  tenant, applications.put(caller, tenant, id, document(form)).view(), model);
            })
        .orElseGet(() -> listPage(tenant, page, form, model));
  }

  @GetMapping("/{id}")
  String show(@PathVariable TenantId tenant, @PathVariable String id, Model model) {
    return shown(tenant, applications.get(tenant, id), model);
  }

  @PostMapping(path = "/{id}", params = "do=save")
  String save(
      @AuthenticationPrincipal Caller caller,
      @PathVariable TenantId tenant,
      @PathVariable String id,
      Form form,
      Model model) {
    ApplicationAdmin.View before = applications.get(tenant, id);
    return form.attemptTo(
            caller.visit(), () -> applications.put(caller, tenant, id, document(form)).view())
        .map(
            saved ->
                saved.secret() == null
                    ? TenantPages.redirect(tenant, "/clients/" + id + "?done=saved")
                    : shown(tenant, saved, model))
        .orElseGet(() -> page(tenant, before, form, model));
  }

  @PostMapping(path = "/{id}", params = "do=renewSecret")
  String renewSecret(
      @AuthenticationPrincipal Caller caller,
      @PathVariable TenantId tenant,
      @PathVariable String id,
      Form form,
      Model model) {
    pages.openToManage(tenant, model);
    return Question.isAnswered(form)
        ? shown(tenant, applications.renewSecret(caller, tenant, id), model)
        : Question.ask(model, form, "renewSecret", applications.get(tenant, id).document().name());
  }

  @PostMapping(path = "/{id}", params = "do=delete")
  String delete(
      @AuthenticationPrincipal Caller caller,
      @PathVariable TenantId tenant,
      @PathVariable String id,
      Form form,
      Model model) {
    pages.openToManage(tenant, model);
    if (!Question.isAnswered(form)) {
      return Question.ask(
          model, form, "deleteClient", applications.get(tenant, id).document().name());
    }
    applications.delete(caller, tenant, id);
    return TenantPages.redirect(tenant, "/clients?done=deleted");
  }

  private static ObjectNode document(Form form) {
    return new FormJson(form)
        .text("protocol", "name", "backchannelLogoutUri")
        .list("redirectUris", "postLogoutRedirectUris", "roles", "scopes")
        .flag("public", "pkce", "clientCredentials")
        .json();
  }

  private String shown(TenantId tenant, ApplicationAdmin.View application, Model model) {
    return page(tenant, application, Form.showing(application.document()), model);
  }

  private String page(TenantId tenant, ApplicationAdmin.View application, Form form, Model model) {
    pages.open(tenant, model);
    model
        .addAttribute("form", form)
        .addAttribute("client", application)
        .addAttribute("issuer", issuers.of(tenant));
    return "console/client";
  }

  private String listPage(TenantId tenant, PageRequest page, Form form, Model model) {
    pages.open(tenant, model);
    model.addAttribute("form", form).addAttribute("page", applications.list(tenant, page));
    return "console/clients";
  }
}
