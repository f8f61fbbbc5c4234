package io.tenantgate.system.signin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.netty.handler.codec.http.cookie.Cookie;
import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Exclusive;
import io.tenantgate.system.harness.Json;
import io.tenantgate.system.harness.Response;
import io.tenantgate.system.harness.Tenant;
import io.tenantgate.system.harness.User;
import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import javax.net.ssl.SSLParameters;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.ResourceLock;

/** TLS, the headers and cookies that go with it, and proxies in front. */
@ResourceLock(Exclusive.SITES)
class TransportIT {
  final Deployment deployment = Deployment.shared();
  final Tenant acme = deployment.newTenant();
  final User alice = acme.addUser("alice");

  @Test
  void clientsGetHttp2OverTlsAndMayStayWithHttp1() throws IOException, InterruptedException {
    for (Site site : List.of(Site.withParentDomain(), Site.forOtherSites())) {
      Client device = site.newClient();
      device.signIn(alice).expect(200);
      for (HttpClient.Version version :
          List.of(HttpClient.Version.HTTP_2, HttpClient.Version.HTTP_1_1)) {
        var request =
            HttpRequest.newBuilder(site.url().resolve("/echo?q=a%20b"))
                .header("Cookie", device.cookies().header())
                .POST(HttpRequest.BodyPublishers.ofString("x".repeat(200_000)))
                .build();
        var answer =
            Site.connecting(null)
                .version(version)
                .build()
                .send(request, HttpResponse.BodyHandlers.ofString());

        assertThat(answer.version()).isEqualTo(version);
        assertThat(answer.body()).hasSize(200_000);
        assertThat(acme.app().last().target()).isEqualTo("/echo?q=a%20b");
        assertThat(acme.app().last().header("X-Forwarded-Proto")).isEqualTo("https");
      }
    }
  }

  @Test
  void theConfiguredProtocolsHoldWithClientCertificatesToo() {
    var old = new SSLParameters();
    old.setProtocols(new String[] {"TLSv1.2"});
    HttpClient http = Site.connecting(null).sslParameters(old).build();

    assertThat(new Client(Site.withParentDomain().url(), http).get("/")).isUnauthenticated();
    assertThatThrownBy(() -> new Client(Site.forOtherSites().url(), http).get("/"))
        .hasCauseInstanceOf(IOException.class);
  }

  @Test
  void plainHttpLeadsToHttpsOnOurOwnHostsOnly() {
    Site site = Site.withParentDomain();
    String own = acme.id() + ".shop.example";
    acme.change("{routing: {hosts: ['" + own + "']}}");

    assertThat(
            site.newPlainClient()
                .request("POST", "/a?b=%2F")
                .header("Host", "foreign.example")
                .sendRaw())
        .hasStatus(308)
        .hasHeader("Location", site.origin() + "/a?b=%2F");
    assertThat(site.newPlainClient().request("GET", "/").header("Host", own).sendRaw())
        .hasHeader("Location", site.origin().replace(Site.HOST, own) + "/");
    assertThat(site.newClient().request("GET", "/a").header("X-Forwarded-Proto", "http").send())
        .hasStatus(308)
        .hasHeader("Location", site.origin() + "/a");
  }

  @Test
  void withHttpsEveryAnswerHasHstsAndCookiesArePrefixed() {
    Client device = Site.forOtherSites().newClient();
    Response refusal = device.get("/");
    Response signIn = device.signInRemembered(alice).expect(200);

    assertThat(List.of(refusal, signIn, device.get("/")))
        .allSatisfy(
            answer ->
                assertThat(answer).hasHeader("Strict-Transport-Security", "max-age=31536000"));
    assertThat(signIn.setCookies())
        .extracting(Cookie::name)
        .contains("__Host-tg_session", "__Host-tg_remember", "tenantId");
    assertThat(signIn.headers().getAll("Set-Cookie"))
        .allSatisfy(
            cookie ->
                assertThat(cookie)
                    .contains("; Secure", "SameSite=None", "Partitioned")
                    .doesNotContain("Domain"));
    assertThat(String.valueOf(acme.app().last().header("Cookie"))).doesNotContain("tg_");

    String unprefixed = device.cookies().header().replace("__Host-", "");
    assertThat(device.request("GET", "/").header("Cookie", unprefixed).send()).isUnauthenticated();
  }

  @Test
  void aCookieDomainTakesTheOtherPrefix() {
    Response signIn = Site.withParentDomain().newClient().signIn(alice).expect(200);

    assertThat(signIn.setCookies()).extracting(Cookie::name).contains("__Secure-tg_session");
    assertThat(signIn)
        .hasHeader("Strict-Transport-Security", "max-age=31536000; includeSubDomains");
    assertThat(signIn.headers().getAll("Set-Cookie"))
        .allSatisfy(
            cookie ->
                assertThat(cookie).contains("; Secure", "SameSite=Lax", "Domain=shop.example"));
  }

  @Test
  void ourPagesCarryAStrictPolicyAndTheApplicationsAreLeftAlone() {
    Client device = alice.signIn();

    for (String path : List.of("/auth/login", "/auth/nothing", "/a/%2e%2e/b")) {
      Response page = device.navigate(path);
      assertThat(page.header("Content-Security-Policy"))
          .as(path)
          .contains("default-src 'none'", "frame-ancestors 'none'")
          .doesNotContain("unsafe");
      assertThat(page)
          .hasHeader("X-Content-Type-Options", "nosniff")
          .hasHeader("X-Frame-Options", "DENY")
          .hasHeader("Referrer-Policy", "same-origin");
      assertThat(page.header("Cache-Control")).contains("no-store");
    }
    assertThat(device.get("/").headers().names())
        .noneMatch("Content-Security-Policy"::equalsIgnoreCase)
        .noneMatch("Strict-Transport-Security"::equalsIgnoreCase);
  }

  @Test
  void behindATrustedProxyTheApplicationSeesTheRealClientAndThePublicOrigin() {
    Site site = Site.withParentDomain();
    Client device = site.newClient().from("198.19.0.1, 198.19.0.2, 127.0.0.9");
    assertThat(device.navigate("/a")).redirectsToSignIn();
    device.signIn(alice).expect(200);

    device
        .request("GET", "/")
        .header("X-Forwarded-Host", "foreign.example")
        .header("X-Request-Id", "from-the-proxy")
        .send()
        .expect(200);

    assertThat(acme.app().last().header("X-Forwarded-For")).isEqualTo("198.19.0.2");
    assertThat("https://" + acme.app().last().header("X-Forwarded-Host")).isEqualTo(site.origin());
    assertThat(acme.app().last().header("X-Request-Id")).isEqualTo("from-the-proxy");
    assertThat(Json.each("ip", acme.sessions())).containsExactly("198.19.0.2");
  }

  @Test
  void forwardedHeadersFromAnyoneElseAreNotBelieved() {
    Client device = Site.forOtherSites().newClient();
    device.signIn(alice).expect(200);

    device
        .request("GET", "/")
        .header("X-Forwarded-Proto", "http")
        .header("X-Request-Id", "made-up")
        .send()
        .expect(200);

    assertThat(acme.app().last().header("X-Forwarded-For")).isEqualTo("127.0.0.1");
    assertThat(acme.app().last().header("X-Request-Id")).isNotEqualTo("made-up");
    assertThat(Json.each("ip", acme.sessions())).containsExactly("127.0.0.1");
  }
}
