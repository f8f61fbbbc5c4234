package io.tenantgate.auth.directory.user;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.tenantgate.auth.foundation.settings.AuthSettings;
import io.tenantgate.common.format.StoredJson;
import io.tenantgate.common.name.TenantId;
import io.tenantgate.common.problem.Refusal;
import io.tenantgate.common.tenant.SignInPolicy;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.MapConfigurationPropertySource;
import org.springframework.security.crypto.argon2.Argon2PasswordEncoder;
import org.springframework.security.crypto.bcrypt.BCryptPasswordEncoder;
import org.springframework.security.crypto.password.Pbkdf2PasswordEncoder;
import org.springframework.security.crypto.scrypt.SCryptPasswordEncoder;

class ImportedHashTest {
  static final String PASSWORD = "correct horse battery staple";
  static final Passwords PASSWORDS =
      new Passwords(
          new Binder(new MapConfigurationPropertySource())
              .bindOrCreate("tenantgate", AuthSettings.class));

  /** The PBKDF2 and scrypt values of other makes were computed with Python's hashlib. */
  @SuppressWarnings("deprecation") // Old hashes are what people bring.
  static Stream<String> hashes() {
    String bcrypt = new BCryptPasswordEncoder(4).encode(PASSWORD);
    return Stream.of(
        bcrypt,
        "{bcrypt}" + bcrypt.replace("$2a$", "$2y$"),
        bcrypt.replace("$2a$", "$2b$"),
        "{argon2}" + new Argon2PasswordEncoder(16, 32, 1, 4096, 3).encode(PASSWORD),
        "{pbkdf2@SpringSecurity_v5_8}"
            + Pbkdf2PasswordEncoder.defaultsForSpringSecurity_v5_8().encode(PASSWORD),
        Pbkdf2PasswordEncoder.defaultsForSpringSecurity_v5_5().encode(PASSWORD),
        "{scrypt}" + new SCryptPasswordEncoder(1024, 8, 1, 32, 16).encode(PASSWORD),
        "pbkdf2_sha256$1000$somesalt$tialtnUVXehIAQR5duFwgQ/NykFia+syCsDEaTVcejk=",
        "$pbkdf2-sha512$1000$MDEyMzQ1Njc4OWFiY2RlZg$5bTW2oeyDJyGJPcmEr.mRDE11ghpozWrDGnSNhRXo2ZCu0KHRDiUMAVEGzLJC.oDhRoeIja9J1iLIv9ptDJMfQ",
        "$scrypt$ln=10,r=8,p=1$MDEyMzQ1Njc4OWFiY2RlZg$7AnzIswxwEinpwz+ntydndYfVHPvOACmX9Vvo8hO1qM");
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("hashes")
  void aHashMatchesOnlyItsPasswordAndIsDueForAnUpgrade(String hash) {
    String stored = read(hash).passwordHash();

    assertThat(PASSWORDS.matches(PASSWORD, stored)).isTrue();
    assertThat(PASSWORDS.matches(PASSWORD + "!", stored)).isFalse();
    assertThat(Passwords.isCurrent(stored)).isFalse();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "$2a$31$abcdefghijklmnopqrstuuabcdefghijklmnopqrstuvwxyz01234",
        "$argon2id$v=19$m=4194304,t=1,p=1$c2FsdHNhbHQ$a2V5a2V5a2V5a2V5a2V5a2V5",
        "pbkdf2_sha256$900000000$salt$a2V5a2V5a2V5a2V5a2V5a2V5",
        "$scrypt$ln=20,r=8,p=1$c2FsdHNhbHQ$a2V5a2V5a2V5a2V5a2V5a2V5",
        "{noop}secret",
        "5f4dcc3b5aa765d61d8327deb882cf99"
      })
  void aHashThatIsTooCostlyOrUnknownIsRefused(String hash) {
    assertThatExceptionOfType(Refusal.class)
        .isThrownBy(() -> read(hash))
        .satisfies(
            refusal ->
                assertThat(refusal.errors())
                    .extracting(Refusal.FieldError::field)
                    .containsExactly("passwordHash"));
  }

  private static UserInput read(String hash) {
    return UserInput.read(
        StoredJson.tree(Map.of("username", "ann", "passwordHash", hash)),
        new TenantId("acme"),
        SignInPolicy.DEFAULT,
        null);
  }
}
