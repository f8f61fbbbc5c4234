package io.tenantgate.auth.foundation.outbound;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tenantgate.common.http.Network;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Pure: nothing here is looked up or connected to. */
class OutboundPolicyTest {
  final OutboundPolicy strict = new OutboundPolicy(false, List.of());

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0.0.0.0",
        "10.1.2.3",
        "100.64.0.1",
        "127.0.0.1",
        "127.255.255.254",
        "169.254.1.1",
        "172.16.0.1",
        "172.31.255.255",
        "192.0.0.1",
        "192.168.1.1",
        "198.18.0.1",
        "224.0.0.1",
        "255.255.255.255",
        "::",
        "::1",
        "::ffff:10.0.0.1",
        "::10.0.0.1",
        "64:ff9b::a00:1",
        "2002:a00:1::",
        "2001::1",
        "fc00::1",
        "fe80::1",
        "ff02::1"
      })
  void whatIsNotPublicIsRefused(String address) {
    assertThat(strict.allows(Network.address(address).orElseThrow())).isFalse();
    String host = address.contains(":") ? "[" + address + "]" : address;
    assertThatThrownBy(() -> strict.address("https://" + host + "/"))
        .hasMessageContaining("public address");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "9.255.255.255",
        "11.0.0.0",
        "100.128.0.0",
        "172.15.255.255",
        "172.32.0.0",
        "223.255.255.255",
        "2400::1"
      })
  void whatIsPublicPasses(String address) {
    assertThat(strict.allows(Network.address(address).orElseThrow())).isTrue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "http://idp.example/",
        "ftp://idp.example/",
        "file:///etc/hosts",
        "https://user@idp.example/",
        "https:///x",
        "https://idp.example/#x",
        "//idp.example",
        "https://idp.example\\@x/",
        "https://idp.example:99999/"
      })
  void onlyPlainHttpsAddressesPass(String address) {
    assertThatThrownBy(() -> strict.address(address)).hasMessage("must be an https address");
  }

  @Test
  void theOperatorWidensItByExactlyWhatIsListed() {
    var wide = new OutboundPolicy(true, List.of(new Network("10.8.0.0/16")));
    assertThat(wide.address(" http://10.8.3.4:8080/cas ")).isEqualTo("http://10.8.3.4:8080/cas");
    assertThatThrownBy(() -> wide.address("http://10.9.0.1/"))
        .hasMessageContaining("public address");
  }
}
