package io.tenantgate.system.sso;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.FetchSite;
import io.tenantgate.system.harness.Response;
import io.tenantgate.system.harness.User;
import java.net.URI;
import java.net.URLDecoder;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Follows redirects from site to site, with each site's own cookies, as a browser would. */
final class Surfer {
  private final Map<String, Client> sites = new HashMap<>();
  private URI at;
  private URI page;
  private FetchSite chain = FetchSite.SAME_ORIGIN;
  private int signIns;

  /** The client holds the cookies of the public URL. */
  Surfer(Deployment deployment, Client ours) {
    at = deployment.publicUrl();
    page = at;
    sites.put(at.getAuthority(), ours);
  }

  /** Stops at the first answer that is no redirect, which may be our sign-in page. */
  Response open(String address) {
    Response answer = step(address);
    for (int hops = 0; answer.status() / 100 == 3; hops++) {
      assertThat(hops).as("redirects to %s", at).isLessThan(15);
      answer = step(answer.header("Location"));
    }
    return answer;
  }

  /** Opens the address, and signs in if that leads to our page. */
  Response openAs(User user, String address) {
    Response answer = open(address);
    if (!isAtSignIn()) {
      return answer;
    }
    signIns++;
    return open(
        site().signInByForm(user, parameter(at.toString(), "next")).expect(302).header("Location"));
  }

  /** Follows a link on the page that is showing, or the redirect that the last step got. */
  Response step(String address) {
    at = at.resolve(address);
    chain = chain.followedBy(FetchSite.between(page, at));
    Response answer =
        site()
            .navigate(
                at.getRawPath() + (at.getRawQuery() == null ? "" : "?" + at.getRawQuery()), chain);
    if (answer.status() / 100 != 3) {
      page = at;
      chain = FetchSite.SAME_ORIGIN;
    }
    return answer;
  }

  boolean isAtSignIn() {
    return at.getPath().equals("/auth/login");
  }

  String address() {
    return at.toString();
  }

  int signIns() {
    return signIns;
  }

  Client site() {
    return sites.computeIfAbsent(
        at.getAuthority(), authority -> new Client(URI.create("http://" + authority)));
  }

  /** From an address's query, or from a form's body; empty if it is not there. */
  static String parameter(String text, String name) {
    Matcher found = Pattern.compile("(?:^|[?&])" + name + "=([^&#]*)").matcher(text);
    return found.find() ? URLDecoder.decode(found.group(1), UTF_8) : "";
  }
}
