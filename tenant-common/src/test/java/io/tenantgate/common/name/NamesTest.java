package io.tenantgate.common.name;

import static org.assertj.core.api.Assertions.assertThat;

import io.tenantgate.common.format.Percent;
import io.tenantgate.common.format.StoredJson;
import java.util.Optional;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NamesTest {
  @Test
  void aTypedTenantIsTrimmedAndLowerCased() {
    assertThat(TenantId.typed("  ACME ")).contains(new TenantId("acme"));
    assertThat(TenantId.parse("ACME")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "-a", "a#b", "a b", "a}b", "acme\n", "ü"})
  void aTenantIdHasASafeAlphabet(String text) {
    assertThat(TenantId.parse(text)).isEmpty();
  }

  @Test
  void lengthsAreCountedInCharacters() {
    assertThat(TenantId.parse("a".repeat(63))).isPresent();
    assertThat(TenantId.parse("a".repeat(64))).isEmpty();
    assertThat(Username.parse("𠮷".repeat(254))).isPresent();
    assertThat(Username.parse("𠮷".repeat(255))).isEmpty();
  }

  @Test
  void caseAndCompositionFoldButAccentsCount() {
    assertThat(new Username(" JOSE\u0301 "))
        .isEqualTo(new Username("josé"))
        .isNotEqualTo(new Username("jose"));
  }

  @Test
  void aPrincipalSplitsAtTheFirstHash() {
    assertThat(PrincipalName.of("acme#a#b"))
        .isEqualTo(new PrincipalName(new TenantId("acme"), new Username("a#b")));
  }

  @Property(seed = "1", tries = 2000)
  void aUsernameIsRefusedOrSurvivesEveryTripUnchanged(@ForAll @StringLength(max = 12) String text) {
    Optional<Username> parsed = Username.parse(text);
    assertThat(Username.parse(text + "\ta"))
        .satisfiesAnyOf(
            joined -> assertThat(joined).isEmpty(), joined -> assertThat(text).isBlank());
    parsed.ifPresent(
        name -> {
          assertThat(new Username(name.value())).isEqualTo(name);
          assertThat(StoredJson.read(StoredJson.write(name), Username.class)).isEqualTo(name);
          String header = Percent.encode(name.value());
          assertThat(header).matches("[\\w.*@%-]+");
          assertThat(Percent.decode(header)).contains(name.value());
          assertThat(PrincipalName.of("acme#" + name).username()).isEqualTo(name);
        });
  }

  @Test
  void onlyTheFirstTenantsGetALabel() {
    var labels = new TenantLabels(2);
    assertThat(Stream.of("a", "b", "c", "a").map(TenantId::new).map(labels::of))
        .containsExactly("a", "b", "_other", "a");
  }
}
