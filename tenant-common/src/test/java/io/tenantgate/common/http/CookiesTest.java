package io.tenantgate.common.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.session.SessionCookie;
import java.util.List;
import java.util.Optional;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class CookiesTest {
  final CookiePolicy plain =
      new CookiePolicy(new Origin("http://localhost:8080"), new CookieSettings(null, null));
  final SessionCookie session = SessionCookie.fresh(new TenantId("acme"));

  @Test
  void httpsAddsTheStrongestPrefixThatTheDomainAllows() {
    var https = new Origin("https://login.example.com");
    assertThat(new CookiePolicy(https, new CookieSettings(null, null)).set(OwnCookie.SESSION, "x"))
        .isEqualTo("__Host-tg_session=x; Path=/; Secure; SameSite=Lax; HttpOnly");
    assertThat(
            new CookiePolicy(https, new CookieSettings(".Example.com", "none"))
                .set(OwnCookie.SESSION, "x"))
        .isEqualTo(
            "__Secure-tg_session=x; Path=/; Domain=example.com; Secure; SameSite=None; Partitioned; HttpOnly");
  }

  @Test
  void anApplicationGetsItsOwnCookiesUnchanged() {
    var cookies =
        plain.read(
            List.of("a={\"b\": 1}; tg_session=s; flag", "__Host-tg_remember=r; tenantId=acme"));
    assertThat(cookies.forApplication()).isEqualTo("a={\"b\": 1}; flag; tenantId=acme");
  }

  @Property(seed = "2")
  void noOtherCookieDisturbsOurs(@ForAll String before, @ForAll String after) {
    var cookies = plain.read(List.of(before + "; tg_session=" + session.value() + "; " + after));
    assertThat(SessionCookie.in(cookies)).contains(session);
    assertThat(cookies.forApplication()).doesNotContain(session.secret());
  }

  @Property(seed = "3")
  void aChangedCookieNeverNamesTheSameSession(
      @ForAll @IntRange(max = 47) int at, @ForAll char replacement) {
    String changed =
        new StringBuilder(session.value())
            .replace(at, at + 1, String.valueOf(replacement))
            .toString();
    assertThat(
            SessionCookie.parse(changed).map(SessionCookie::id).equals(Optional.of(session.id())))
        .isEqualTo(changed.equals(session.value()));
  }

  @Test
  void secretsStayOutOfText() {
    assertThat(session.toString()).doesNotContain(session.secret());
    assertThat(session.id().handle()).hasSize(22).isNotEqualTo(session.secret().substring(0, 22));
  }
}
