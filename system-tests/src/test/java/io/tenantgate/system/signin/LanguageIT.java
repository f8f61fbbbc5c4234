package io.tenantgate.system.signin;

import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.system.harness.Client;
import io.tenantgate.system.harness.Deployment;
import io.tenantgate.system.harness.Response;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** English and Simplified Chinese. */
class LanguageIT {
  final Client visitor = Deployment.shared().newClient();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "zh-CN,zh;q=0.9,en;q=0.8 | zh-CN",
        "fr, zh;q=0.5 | zh-CN",
        "zh;q=0.2, en | en",
        "de | en",
        ";;q=x | en"
      })
  void pagesAndMessagesFollowTheBrowser(String accepted, String language) {
    assertThat(get("/auth/login", accepted).body())
        .contains("<html lang=\"" + language + "\"")
        .doesNotContain("??");
    for (String path : List.of("/orders", "/auth/api/me")) {
      assertThat(isChinese(get(path, accepted).text("/detail")))
          .as(path)
          .isEqualTo(language.equals("zh-CN"));
    }
  }

  @Test
  void theSwitchOutranksTheBrowserOnBothServices() {
    get("/auth/login?lang=zh-CN", "en").expect(200);

    assertThat(get("/auth/login", "en").body()).contains("<html lang=\"zh-CN\"");
    assertThat(isChinese(get("/orders", "en").text("/detail"))).isTrue();
    assertThat(isChinese(visitor.navigate("/a/%2e%2e/b").body())).isTrue();
  }

  private Response get(String path, String accepted) {
    return visitor.request("GET", path).header("Accept-Language", accepted).send();
  }

  private static boolean isChinese(String text) {
    return text.codePoints().anyMatch(Character::isIdeographic);
  }
}
