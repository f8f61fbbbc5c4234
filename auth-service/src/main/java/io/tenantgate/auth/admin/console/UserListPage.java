package io.tenantgate.auth.admin.console;

import io.tenantgate.auth.admin.user.UserAdmin;
import io.tenantgate.auth.foundation.authorization.Caller;
import io.tenantgate.auth.foundation.pages.Form;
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

/** A tenant's users, and the ways to add some. */
@Controller
@RequestMapping(TenantPages.PATH)
final class UserListPage {
  private final TenantPages pages;
  private final UserAdmin users;

  UserListPage(TenantPages pages, UserAdmin users) {
    this.pages = pages;
    this.users = users;
  }

  @GetMapping("/users")
  String list(@PathVariable TenantId tenant, Form form, PageRequest page, Model model) {
    pages.open(tenant, model);
    model
        .addAttribute("form", form)
        .addAttribute("page", users.list(tenant, form.value("q"), page));
    return "console/users";
  }

  @GetMapping("/import")
  String importFile(@PathVariable TenantId tenant, Model model) {
    pages.openToManage(tenant, model);
    return "console/import";
  }

  @GetMapping("/new-user")
  String blank(@PathVariable TenantId tenant, Model model) {
    pages.openToManage(tenant, model);
    model.addAttribute("form", new Form(Map.of("passwordExpired", "true")));
    return "console/user";
  }

  @PostMapping("/new-user")
  String create(
      @AuthenticationPrincipal Caller caller,
      @PathVariable TenantId tenant,
      Form form,
      Model model) {
    pages.openToManage(tenant, model);
    model.addAttribute("form", form);
    return form.attempt(
            caller.visit(),
            () -> users.create(caller, tenant, UserPage.profile(form).secret("password").submit()))
        ? TenantPages.redirect(tenant, "/users?done=created")
        : "console/user";
  }
}
