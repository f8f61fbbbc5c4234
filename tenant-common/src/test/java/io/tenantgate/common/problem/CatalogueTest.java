package io.tenantgate.common.problem;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CatalogueTest {
  @Test
  void theManualListsEveryCodeWithItsStatus() throws IOException {
    List<String> rows =
        Files.readAllLines(Path.of("../docs/reference/errors.md")).stream()
            .filter(line -> line.matches("\\| `.*"))
            .toList();
    assertThat(rows.stream().map(row -> row.replaceFirst("\\| `(\\w+)` \\| (\\d+).*", "$1 $2")))
        .containsExactlyInAnyOrderElementsOf(
            Stream.of(ErrorCode.values()).map(code -> code.code() + " " + code.status()).toList());
  }

  @ParameterizedTest
  @EnumSource(ErrorCode.class)
  void everyCodeIsExplainedInBothLanguages(ErrorCode code) {
    assertThat(Answer.problem(Refusal.of(code), Language.ENGLISH, "r").body())
        .doesNotContainPattern("\\p{IsHan}");
    assertThat(Answer.problem(Refusal.of(code), Language.CHINESE, "r").body())
        .containsPattern("\"title\":\"\\p{IsHan}")
        .containsPattern("\"detail\":\"\\p{IsHan}");
  }

  @Test
  void aPageEscapesWhatItShows() {
    Answer page =
        Answer.to(
            Refusal.of(ErrorCode.CONFLICT, "<b>"),
            "GET",
            "/",
            Map.of("Accept", "text/html")::get,
            Language.ENGLISH,
            "r");
    assertThat(page.body()).contains("&lt;b&gt;").doesNotContain("<b>");
  }

  @Property(seed = "6")
  void aSwitchBeatsAnyAcceptLanguage(
      @ForAll
          @Chars({'z', 'h', 'e', 'n', '-', '*', ',', ';', 'q', '=', '0', '.', ' '})
          @StringLength(max = 12)
          String header) {
    assertThat(Language.choose(null, header)).isNotNull();
    assertThat(Language.choose("zh-CN", header)).isEqualTo(Language.CHINESE);
  }
}
