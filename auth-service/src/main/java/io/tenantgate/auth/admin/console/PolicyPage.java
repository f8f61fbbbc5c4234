package io.tenantgate.auth.admin.console;

import io.tenantgate.auth.admin.tenant.LogoAdmin;
import io.tenantgate.auth.admin.tenant.TenantAdmin;
import io.tenantgate.auth.directory.branding.Brands;
import io.tenantgate.auth.foundation.authorization.Caller;
import io.tenantgate.auth.foundation.pages.Form;
import io.tenantgate.auth.foundation.pages.FormJson;
import io.tenantgate.auth.foundation.web.Precondition;
import io.tenantgate.auth.foundation.web.Saved;
import io.tenantgate.auth.foundation.web.Submission;
import io.tenantgate.common.format.StoredJson;
import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.tenant.Tenant;
import java.util.List;
import java.util.Map;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** A tenant's look, and its sign-in and session policy. */
@Controller
@RequestMapping(TenantPages.PATH + "/policy")
final class PolicyPage {
  /** The document's map of permissions, as rows of a form. */
  private record Grant(String role, List<String> permissions) {}

  private final TenantPages pages;
  private final TenantAdmin tenants;
  private final LogoAdmin logos;
  private final Brands brands;

  PolicyPage(TenantPages pages, TenantAdmin tenants, LogoAdmin logos, Brands brands) {
    this.pages = pages;
    this.tenants = tenants;
    this.logos = logos;
    this.brands = brands;
  }

  @GetMapping
  String show(@PathVariable TenantId tenant, Model model) {
    Saved<TenantAdmin.View> found = pages.open(tenant, model);
    Tenant document = found.view().document();
    Form form = Form.showing(document).with("revision", found.revision());
    List<Grant> grants =
        document.permissions().entrySet().stream()
            .map(grant -> new Grant(grant.getKey(), grant.getValue()))
            .toList();
    Form.showing(Map.of("grants", grants)).values().forEach(form::with);
    return page(tenant, form, model);
  }

  @PostMapping(params = "do=save")
  String save(
      @AuthenticationPrincipal Caller caller,
      @PathVariable TenantId tenant,
      Form form,
      Model model) {
    Tenant document = pages.openToManage(tenant, model).view().document();
    form.tidyRows("grants", "role");
    return form.attempt(
            caller.visit(),
            () ->
                tenants.patch(
                    caller, tenant, patch(form, document), Precondition.at(form.value("revision"))))
        ? TenantPages.redirect(tenant, "/policy?done=saved")
        : page(tenant, form, model);
  }

  @PostMapping(params = "do=removeLogo")
  String removeLogo(@AuthenticationPrincipal Caller caller, @PathVariable TenantId tenant) {
    logos.delete(caller, tenant);
    return TenantPages.redirect(tenant, "/policy?done=saved");
  }

  private static Submission<Tenant> patch(Form form, Tenant document) {
    ObjectNode permissions = JsonNodeFactory.instance.objectNode();
    document.permissions().keySet().forEach(permissions::putNull);
    for (int row = 0; row < form.count("grants"); row++) {
      permissions.set(
          form.value("grants[" + row + "].role").strip(),
          StoredJson.tree(form.list("grants[" + row + "].permissions")));
    }
    return new FormJson(form)
        .text(
            "name",
            "branding.name",
            "branding.color",
            "sessions.idleTimeout",
            "sessions.maxLifetime",
            "sessions.rememberMe",
            "sessions.onLimit")
        .text("signIn.captcha", "signIn.mfa", "signIn.x509.ca", "signIn.x509.username")
        .number("sessions.maxPerUser", "signIn.passwordMinLength")
        .flag(
            "signIn.passwords",
            "signIn.basic",
            "signIn.preAuthenticated",
            "signIn.platformImpersonation")
        .dropWithout("signIn.x509", "ca")
        .set("permissions", permissions)
        .submit();
  }

  private String page(TenantId tenant, Form form, Model model) {
    model.addAttribute("form", form).addAttribute("hasLogo", brands.of(tenant).logo());
    return "console/policy";
  }
}
