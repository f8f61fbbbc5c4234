package io.tenantgate.auth.admin.console;

import io.tenantgate.auth.admin.apikey.ApiKeyAdmin;
import io.tenantgate.auth.foundation.authorization.Caller;
import io.tenantgate.auth.foundation.pages.Confirmation;
import io.tenantgate.auth.foundation.pages.Form;
import io.tenantgate.auth.foundation.pages.FormJson;
import io.tenantgate.auth.foundation.web.PageRequest;
import io.tenantgate.common.name.TenantId;
import java.util.Map;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;

/** A tenant's API keys. */
@Controller
@RequestMapping(TenantPages.PATH + "/api-keys")
final class ApiKeysPage {
  private final TenantPages pages;
  private final ApiKeyAdmin keys;

  ApiKeysPage(TenantPages pages, ApiKeyAdmin keys) {
    this.pages = pages;
    this.keys = keys;
  }

  @GetMapping
  String list(@PathVariable TenantId tenant, PageRequest page, Model model) {
    return page(tenant, page, new Form(Map.of()), model);
  }

  /** No redirect follows, since the key is shown this once and stored nowhere. */
  @PostMapping(params = "do=create")
  String create(
      @AuthenticationPrincipal Caller caller,
      @PathVariable TenantId tenant,
      Form form,
      PageRequest page,
      Model model) {
    boolean created =
        form.attempt(
            caller.visit(),
            () ->
                model.addAttribute(
                    "secret",
                    keys.create(
                            caller,
                            tenant,
                            new FormJson(form)
                                .text("name")
                                .list("roles")
                                .time("expiresAt")
                                .submit())
                        .key()));
    return page(tenant, page, created ? new Form(Map.of()) : form, model);
  }

  @PostMapping(params = "do=delete")
  String delete(
      @AuthenticationPrincipal Caller caller,
      @PathVariable TenantId tenant,
      Form form,
      Model model) {
    pages.openToManage(tenant, model);
    if (!Confirmation.isAnswered(form)) {
      return Confirmation.ask(model, form, "deleteKey", form.value("name"));
    }
    keys.delete(caller, tenant, form.value("id"));
    return TenantPages.redirect(tenant, "/api-keys?done=deleted");
  }

  private String page(TenantId tenant, PageRequest page, Form form, Model model) {
    pages.open(tenant, model);
    model.addAttribute("form", form).addAttribute("page", keys.list(tenant, page));
    return "console/api-keys";
  }
}
