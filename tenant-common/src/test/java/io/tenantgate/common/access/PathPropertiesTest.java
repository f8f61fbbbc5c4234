package io.tenantgate.common.access;

import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.common.format.Percent;
import io.tenantgate.common.format.StoredJson;
import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.name.Username;
import io.tenantgate.common.problem.ErrorCode;
import io.tenantgate.common.problem.Refusal;
import io.tenantgate.common.session.Identity;
import io.tenantgate.common.session.SignInMethod;
import io.tenantgate.common.tenant.Routing;
import io.tenantgate.common.tenant.Tenant;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.springframework.util.StringUtils;

class PathPropertiesTest {
  final AccessPolicy policy =
      new AccessPolicy(
          Tenant.named("Acme")
              .withRouting(
                  StoredJson.read(
                      """
          {"targets": [{"pool": "p", "weight": 1}], "hosts": [], "maxConcurrent": 1, "timeout": "1s",
           "rules": [{"path": "/assets/**", "public": true}, {"path": "/admin/**", "roles": ["admin"]}]}""",
                      Routing.class)));

  final Identity member =
      new Identity(
          1,
          new TenantId("acme"),
          1,
          new Username("bob"),
          "u",
          List.of(),
          SignInMethod.PASSWORD,
          1,
          "",
          "",
          null,
          null,
          null);

  @Provide
  Arbitrary<String> paths() {
    return Arbitraries.of(
            "/", "//", "\\", "%2f", "%5C", "%252f", ".", "..", "%2e", "%252e", ";", ";x", "%3b",
            "%", "%00", "%20", "assets", "admin", "ADMIN", "%61dmin", "x")
        .list()
        .ofMaxSize(7)
        .map(parts -> "/" + String.join("", parts));
  }

  @Property(seed = "5", tries = 20_000)
  void noReadingOfAnAdmittedPathEscapesItsRule(@ForAll("paths") String raw) {
    for (String reading : readings(raw)) {
      if (admits(raw, null)) {
        assertThat(reading + "/").as(raw).startsWith("/assets/");
      }
      if (admits(raw, member)) {
        assertThat(reading + "/").as(raw).doesNotStartWith("/admin/");
      }
    }
  }

  @Test
  void ordinaryPathsAreAdmitted() {
    assertThat(List.of("/assets", "/assets/App.css", "/assets/a%20b/100%25.png"))
        .allMatch(path -> admits(path, null));
    assertThat(List.of("/", "/administrator", "/a..b/.well-known/x", "/a%2Fb"))
        .allMatch(path -> admits(path, member));
  }

  boolean admits(String raw, Identity who) {
    try {
      return policy.decide(
              new AccessRequest(
                  "GET",
                  List.of(),
                  RequestPath.parse(raw),
                  InetAddress.getLoopbackAddress(),
                  false,
                  null),
              who)
          instanceof Decision.Allow;
    } catch (Refusal refusal) {
      assertThat(refusal.code()).isEqualTo(ErrorCode.BAD_PATH);
      return false;
    }
  }

  /** What lenient servers make of a path, worked out apart from the code under test. */
  static List<String> readings(String raw) {
    List<String> readings = new ArrayList<>();
    String text = raw;
    for (int decodings = 0; decodings < 3; decodings++) {
      String cleaned =
          text.replace('\\', '/')
              .replaceAll(";[^/]*", "")
              .replaceAll("/+", "/")
              .toLowerCase(Locale.ROOT);
      readings.add(StringUtils.cleanPath(cleaned));
      text = Percent.decode(text).orElse(text);
    }
    // Every server decodes at least once.
    return readings.subList(1, readings.size());
  }
}
