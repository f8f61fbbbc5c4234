package io.tenantgate.auth;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.common.format.Message;
import io.tenantgate.common.problem.Language;
import io.tenantgate.common.problem.Refusal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Properties;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.support.EncodedResource;
import org.springframework.core.io.support.PropertiesLoaderUtils;

class MessagesTest {
  @Test
  void bothLanguagesHaveTheSameMessages() throws IOException {
    assertThat(load("messages_zh_CN.properties").stringPropertyNames())
        .containsExactlyInAnyOrderElementsOf(load("messages.properties").stringPropertyNames());
  }

  @Test
  void everyReasonThatTheCodeGivesIsInBothLanguagesAndNoOther() throws IOException {
    Pattern use = Pattern.compile("(?:Message\\.of|new InvalidValue)\\(\\s*\"([^\"]+)\"");
    Set<String> used = new HashSet<>();
    for (String module : List.of("tenant-common", "auth-service", "gateway")) {
      try (Stream<Path> files = Files.walk(Path.of("..", module, "src/main/java"))) {
        for (Path source : files.filter(Files::isRegularFile).toList()) {
          use.matcher(Files.readString(source))
              .results()
              .forEach(found -> used.add(found.group(1)));
        }
      }
    }
    assertThat(load("tenantgate/reasons.properties").stringPropertyNames())
        .containsExactlyInAnyOrderElementsOf(used);
    assertThat(load("tenantgate/reasons_zh_CN.properties").stringPropertyNames())
        .containsExactlyInAnyOrderElementsOf(used);
  }

  @Test
  void aReasonThatIsGivenInEnglishIsStillTranslated() {
    Message reason = Message.of("list_size", 20);
    assertThat(Language.CHINESE.translate("must be a list of at most 20"))
        .isEqualTo(Language.CHINESE.text(reason))
        .contains("20")
        .doesNotContain("list");
    assertThat(Refusal.invalid("roles", reason).errors())
        .containsExactly(new Refusal.FieldError("roles", "must be a list of at most 20"));
  }

  static Properties load(String name) throws IOException {
    return PropertiesLoaderUtils.loadProperties(
        new EncodedResource(new ClassPathResource(name), UTF_8));
  }
}
