package io.tenantgate.auth.admin.check;

import io.tenantgate.auth.directory.throttle.Quotas;
import io.tenantgate.auth.foundation.authorization.Caller;
import io.tenantgate.auth.foundation.settings.AuthSettings;
import io.tenantgate.common.check.Finding;
import io.tenantgate.common.check.StoreMonitor;
import io.tenantgate.common.format.Message;
import io.tenantgate.common.http.Origin;
import io.tenantgate.common.name.PlainText;
import io.tenantgate.common.problem.Language;
import jakarta.mail.MessagingException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.dao.DataAccessException;
import org.springframework.mail.javamail.JavaMailSenderImpl;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.stereotype.Component;

/** Checks the stores, the gateways, the mail server and the public URL. It changes nothing. */
@Component
public class InstallationChecks {
  private static final Quotas.Quota RUNS = new Quotas.Quota("checks", 60, Duration.ofMinutes(1));

  /** A finding in the API. */
  public record View(String check, Finding.Level level, String detail) {}

  /** {@code publicUrl} lets a caller try that address from outside. */
  public record Report(String publicUrl, List<View> items) {}

  private final StoreMonitor stores;
  private final GatewayCheck gateways;
  private final ObjectProvider<JavaMailSenderImpl> mailServer;
  private final Quotas quotas;
  private final Origin publicUrl;

  InstallationChecks(
      StoreMonitor stores,
      GatewayCheck gateways,
      ObjectProvider<JavaMailSenderImpl> mailServer,
      Quotas quotas,
      AuthSettings settings) {
    this.stores = stores;
    this.gateways = gateways;
    this.mailServer = mailServer;
    this.quotas = quotas;
    this.publicUrl = settings.publicOrigin();
  }

  @PreAuthorize("principal.readsPlatform()")
  public Report run(Caller caller) {
    try {
      quotas.spendFor(RUNS, caller.actor());
    } catch (DataAccessException e) {
      // A full Redis counts nothing, and that is when the checks are needed.
    }
    List<Finding> findings = new ArrayList<>(stores.checkNow());
    findings.addAll(gateways.run());
    findings.add(mail());
    findings.add(publicUrl());
    Language language = caller.visit().language();
    return new Report(
        publicUrl.value(),
        findings.stream()
            .map(found -> new View(found.check(), found.level(), language.text(found.message())))
            .toList());
  }

  private Finding mail() {
    JavaMailSenderImpl server = mailServer.getIfAvailable();
    if (server == null) {
      return Finding.warning("mail", Message.of("check_no_mail"));
    }
    try {
      server.testConnection();
      return Finding.ok("mail", Message.of("check_mail"));
    } catch (MessagingException e) {
      return Finding.error(
          "mail",
          Message.of(
              "check_mail_fails",
              PlainText.clip(NestedExceptionUtils.getMostSpecificCause(e).toString(), 300)));
    }
  }

  private Finding publicUrl() {
    return publicUrl.isHttps()
            || publicUrl.host().matches("(.+\\.)?localhost|127(\\.\\d+){3}|\\[::1]")
        ? Finding.ok("public-url", Message.of("check_public_url", publicUrl.value()))
        : Finding.error("public-url", Message.of("check_public_url_http", publicUrl.value()));
  }
}
