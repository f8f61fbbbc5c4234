package io.tenantgate.deploy.demo;

import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.deploy.process.Ports;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class DemoAppTest {
  @AutoClose final DemoApp app = new DemoApp("cell-9", Ports.free());

  @Test
  void answersProgramsInJsonWithNamesDecoded() throws Exception {
    String body =
        get("/", "X-Identity-User", "%E5%BC%A0+x@acme.example", "X-Identity-Roles", "a%2Cb,c");

    assertThat(body)
        .contains("\"username\":\"张+x@acme.example\"", "\"roles\":[\"a,b\",\"c\"]")
        .contains("\"pool\":\"cell-9\"");
  }

  @Test
  void escapesWhatItShowsToBrowsers() throws Exception {
    String page =
        get("/", "Accept", "text/html", "X-Identity-User", "%3Cb%3E", "Cookie", "XSRF-TOKEN=\"<i>");

    assertThat(page).contains("&lt;b&gt;", "&quot;&lt;i&gt;").doesNotContain("<b>", "<i>");
  }

  @Test
  void offersAVisitorTheWayInRatherThanOut() throws Exception {
    assertThat(get("/", "Accept", "text/html")).contains("/auth/login").doesNotContain("Sign out");
  }

  @Test
  void reportsItsHealth() throws Exception {
    assertThat(get("/health", "Accept", "*/*")).contains("UP");
  }

  private String get(String path, String... headers) throws Exception {
    var request = HttpRequest.newBuilder(URI.create(app.address() + path)).headers(headers).build();
    return HttpClient.newHttpClient().send(request, BodyHandlers.ofString()).body();
  }
}
