package io.tenantgate.auth.directory.user;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tenantgate.common.tenant.SignInPolicy;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PasswordsTest {
  final Function<String, String> policy =
      Passwords.acceptable(SignInPolicy.DEFAULT, "initrode-holdings", "bartholomew.k");

  @ParameterizedTest
  @ValueSource(
      strings = {
        "passwordpassword",
        "123456789012345",
        "qwertyuiopasdfgh",
        "aaaaaaaaaaaaaaaaaaaa",
        "P@ssw0rdP@ssw0rd",
        "iloveyou12345678",
        "initrode-holdings1",
        "bartholomew.k123",
        "tenantgate123456"
      })
  void refusesWhatIsCommonOrGuessable(String password) {
    assertThatThrownBy(() -> policy.apply(password)).hasMessageContaining("too common");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "correct horse battery staple",
        "wallpaperthunderonion",
        "839204716538290174",
        "山高月小水落石出清风徐来水波不兴"
      })
  void asksForNoKindOfCharacter(String password) {
    assertThat(policy.apply(password)).isEqualTo(password);
  }

  @Test
  void lengthAloneIsNotStrength() {
    assertThatThrownBy(() -> policy.apply("ab".repeat(512))).hasMessageContaining("too common");
    assertThat(policy.apply("a".repeat(990) + " with a walrus in the attic")).hasSize(1017);
  }
}
