package io.tenantgate.auth.foundation.address;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EmailAddressTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = ' ',
      quoteCharacter = '`',
      textBlock =
          """
          Alice+tag@Acme.Example Alice+tag@Acme.Example
          o'brien@acme.example o'brien@acme.example
          "a:b"@acme.example "a:b"@acme.example
          ops@[192.0.2.1] ops@[192.0.2.1]
          šimon@acme.example šimon@acme.example
          a@Bücher.example a@xn--bcher-kva.example
          a@straße.example a@xn--strae-oqa.example
          a@βόλος.example a@xn--nxasmm1c.example
          a@xn--bcher-kva.中国 a@xn--bcher-kva.xn--fiqs8s
          """)
  void onlyTheDomainIsEncoded(String given, String onTheWire) {
    assertThat(EmailAddress.of(given)).hasToString(onTheWire);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a(b)@acme.example",
        "a@acme.example(b)",
        "a@acme(b).example",
        "team:a@acme.example",
        "team:a@acme.example;",
        "a,b@acme.example",
        "a@acme.example,b",
        "\"a\"b@acme.example",
        "\"a@acme.example\"",
        "\"a@b.example\"@acme.example",
        "a\\b@acme.example",
        "A <a@acme.example>",
        "@relay.example:a@acme.example",
        "=?utf-8?q?a=40b.example?=@acme.example",
        "a..b@acme.example",
        "a@acme..example",
        "a\u00a0b@acme.example",
        "a\r\n@acme.example",
        "\uFFFDimon@acme.example",
        "a@ａcme.example",
        "a@ac\u00adme.example",
        "a@ac\u200dme.example",
        "a@acme。example",
        "a@ﬁrm.example",
        "a@",
        "a"
      })
  void whatCouldBeReadAsAnotherAddressIsNone(String text) {
    assertThat(EmailAddress.parse(text)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "Kate@Bücher.example, kate@XN--BCHER-KVA.example, true",
    "\u212Aate@acme.example, kate@acme.example, false",
    "İpek@acme.example, ipek@acme.example, false",
    "a@straße.example, a@strasse.example, false"
  })
  void onlyAsciiCaseAndTheDomainsFormLeaveAMailboxTheSame(String one, String other, boolean same) {
    assertThat(EmailAddress.of(one).mailboxKey().equals(EmailAddress.of(other).mailboxKey()))
        .isEqualTo(same);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "Acme", "a@x.example, b@x.example", "team: a@x.example;"})
  void aSenderIsOneMailbox(String text) {
    assertThatIllegalArgumentException().isThrownBy(() -> Sender.of(text));
  }
}
