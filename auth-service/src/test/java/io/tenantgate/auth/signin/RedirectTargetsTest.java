package io.tenantgate.auth.signin;

import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.common.http.Origin;
import java.net.URI;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.springframework.web.util.UriComponentsBuilder;

class RedirectTargetsTest {
  static final URI HERE = URI.create("https://app.example/auth/login");

  @Provide
  Arbitrary<String> addresses() {
    return Arbitraries.of(
            "/",
            "//",
            "\\",
            "\t",
            "\n",
            " ",
            ".",
            "..",
            "%2e",
            "%2f",
            "@",
            ":",
            "?",
            "#",
            "https:",
            "https://",
            "app.example",
            "other.example")
        .list()
        .ofMaxSize(7)
        .map(parts -> String.join("", parts));
  }

  /**
   * Judged by Spring's parser of the WHATWG URL standard, which is how browsers read an address.
   */
  @Property(seed = "7", tries = 20_000)
  void whatIsAllowedStaysOnOurOrigin(@ForAll("addresses") String next) {
    if (RedirectTargets.isAllowed(next, new Origin("https://app.example")::equals)) {
      String host =
          next.startsWith("/") && !next.matches("(?s)/[\\t\\n]*[/\\\\].*")
              ? HERE.getHost()
              : UriComponentsBuilder.fromUriString(next, UriComponentsBuilder.ParserType.WHAT_WG)
                  .build()
                  .getHost();
      assertThat(host).as(next).isEqualTo(HERE.getHost());
    }
  }

  @Test
  void ordinaryAddressesAreAllowed() {
    assertThat(List.of("/", "/r?a=1&b=x%26y", "/a?back=/../b", "https://app.example/x#y"))
        .allMatch(
            next -> RedirectTargets.isAllowed(next, new Origin("https://app.example")::equals));
  }
}
