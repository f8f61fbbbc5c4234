package io.tenantgate.auth.admin.console;

import io.tenantgate.auth.admin.audit.AuditAdmin;
import io.tenantgate.auth.foundation.audit.AuditType;
import io.tenantgate.auth.foundation.pages.Form;
import io.tenantgate.auth.foundation.pages.FormJson;
import io.tenantgate.auth.foundation.web.Page;
import io.tenantgate.auth.foundation.web.PageRequest;
import io.tenantgate.auth.foundation.web.Submission;
import io.tenantgate.auth.foundation.web.Visit;
import io.tenantgate.common.format.Percent;
import io.tenantgate.common.name.TenantId;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import tools.jackson.databind.node.ObjectNode;

/** A tenant's audit log. */
@Controller
@RequestMapping(TenantPages.PATH + "/audit")
final class AuditPage {
  private final TenantPages pages;
  private final AuditAdmin audit;

  AuditPage(TenantPages pages, AuditAdmin audit) {
    this.pages = pages;
    this.audit = audit;
  }

  @GetMapping
  String list(
      @PathVariable TenantId tenant, Form form, PageRequest page, Visit visit, Model model) {
    pages.open(tenant, model);
    ObjectNode filter =
        new FormJson(form).text("type", "username").time("from", "to").json().removeNulls();
    model
        .addAttribute("form", form)
        .addAttribute("types", Stream.of(AuditType.values()).map(AuditType::text).sorted().toList())
        .addAttribute(
            "filter",
            filter
                .propertyStream()
                .map(field -> field.getKey() + "=" + Percent.encode(field.getValue().asString()))
                .collect(Collectors.joining("&")))
        .addAttribute("page", Page.whole(List.of()));
    form.attempt(
        visit,
        () -> model.addAttribute("page", audit.list(tenant, new Submission<>(filter), page)));
    return "console/audit";
  }
}
