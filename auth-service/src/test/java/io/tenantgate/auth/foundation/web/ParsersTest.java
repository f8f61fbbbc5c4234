package io.tenantgate.auth.foundation.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ParsersTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "2030-01-31T09:00:00Z",
        "2030-01-31t09:00:00z",
        "2030-01-31T09:00Z",
        "2030-01-31 09:00:00Z",
        "2030-01-31T14:30:00+05:30",
        "2030-01-31T14:30:00+0530",
        "2030-01-31 17:00:00.000123+08",
        "2030-01-31 01:00:00 -0800"
      })
  void aTimeIsTheSameHoweverItIsSpelled(String text) {
    assertThat(Parsers.time(text)).isEqualTo("2030-01-31T09:00:00Z");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2030-01-31",
        "2030-01-31 09:00:00",
        "01/02/2030 09:00:00Z",
        "2030-02-30T09:00:00Z",
        "2030-01-31T09:00:00+25:00",
        // A plus sign that was not escaped in a query.
        "2030-01-31T09:00:00 08:00"
      })
  void aTimeThatIsAmbiguousOrImpossibleIsRefused(String text) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Parsers.time(text))
        .withMessageContaining("such as 2030-01-31T09:00:00Z");
  }
}
