package io.tenantgate.system.signin;

import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Exclusive;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import java.security.NoSuchAlgorithmException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.ResourceLock;

/** Front ends on other origins, in Chromium. */
@ResourceLock(Exclusive.SITES)
class OtherOriginsInBrowserIT {
  final Deployment deployment = Deployment.shared();
  final Tenant acme = deployment.newTenant();
  final User alice = acme.addUser("alice");
  @AutoClose final FrontEnd page;

  OtherOriginsInBrowserIT() throws NoSuchAlgorithmException {
    page = new FrontEnd("other-origins");
  }

  @Test
  void aFrontEndUnderTheParentDomainWorksAndItsUnlistedSiblingDoesNot() {
    Site site = Site.withParentDomain();
    signInAndOrderFrom("www.shop.example", site);
    assertThat(page.readableCookies()).contains("XSRF-TOKEN=").doesNotContain("tg_");

    assertRefusedFrom("blog.shop.example", site, "cross_origin");
  }

  @Test
  void aFrontEndOnADifferentSiteWorksAndAForeignPageDoesNot() {
    Site site = Site.forOtherSites();
    signInAndOrderFrom("www.other.example", site);
    assertThat(page.readableCookies()).isEmpty();

    // The cookies are partitioned by site: this page's scripts send them, but its form does not.
    assertRefusedFrom("foreign.other.example", site, "unauthenticated");

    page.open("www.other.example");
    assertThat(page.postWithCsrf(site, "/auth/logout", "{}")).isEqualTo(204);
    assertThat(page.status("GET", site.origin() + "/orders")).isEqualTo(401);
  }

  @Test
  void aForeignSitesFormCannotActForAUserOfOurOwnPage() {
    Site site = Site.forOtherSites();
    page.browser().open(site.origin() + "/orders");
    page.browser().signIn(acme.id(), "alice", alice.password());
    assertThat(page.browser().url()).isEqualTo(site.origin() + "/orders");

    page.open("foreign.other.example");
    page.submitFormTo(site.origin() + "/transfer");

    assertThat(page.browser().text("body")).contains("cross_origin");
    assertThat(acme.app().received()).noneMatch(request -> request.method().equals("POST"));
  }

  private void signInAndOrderFrom(String host, Site site) {
    acme.change("{cors: {origins: ['" + page.origin(host) + "']}}");
    page.open(host);
    assertThat(page.status("GET", site.origin() + "/orders")).isEqualTo(401);
    assertThat(page.postWithCsrf(site, "/auth/login", alice.credentials())).isEqualTo(200);
    assertThat(page.status("PUT", site.origin() + "/orders")).isEqualTo(200);
    assertThat(acme.app().last().header("X-Identity-User")).isEqualTo("alice");
  }

  private void assertRefusedFrom(String host, Site site, String answerToForm) {
    page.open(host);
    assertThat(page.status("GET", site.origin() + "/auth/api/me")).isZero();
    assertThat(page.status("GET", site.origin() + "/orders")).isZero();
    assertThat(page.status("POST", site.origin() + "/transfer")).isZero();
    page.submitFormTo(site.origin() + "/transfer");
    assertThat(page.browser().text("body")).contains(answerToForm);
    assertThat(acme.app().received()).noneMatch(request -> request.method().equals("POST"));
  }
}
