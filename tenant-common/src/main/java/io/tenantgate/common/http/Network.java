package io.tenantgate.common.http;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import inet.ipaddr.IPAddress;
import inet.ipaddr.IPAddressString;
import inet.ipaddr.IPAddressStringParameters;
import io.tenantgate.common.format.InvalidValue;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An IP address or a CIDR block. Parsing never asks DNS. */
public final class Network {
  private static final IPAddressStringParameters PLAIN =
      new IPAddressStringParameters.Builder()
          .allowEmpty(false)
          .allowAll(false)
          .allowMask(false)
          .allowPrefixOnly(false)
          .allowSingleSegment(false)
          .allow_inet_aton(false)
          .setRangeOptions(inet.ipaddr.AddressStringParameters.RangeParameters.NO_RANGE)
          .toParams();

  private final String text;
  private final IPAddress block;

  @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
  public Network(String text) {
    IPAddress parsed = new IPAddressString(text, PLAIN).getAddress();
    if (parsed == null) {
      throw new InvalidValue("network", "192.0.2.0/24");
    }
    this.text = text;
    this.block = parsed.toPrefixBlock();
  }

  /** A single literal address. */
  public static Optional<InetAddress> address(String text) {
    IPAddress parsed = new IPAddressString(text, PLAIN).getAddress();
    return parsed == null || parsed.isPrefixed()
        ? Optional.empty()
        : Optional.of(unmapped(parsed).toInetAddress());
  }

  public static boolean anyContains(List<Network> networks, InetAddress address) {
    if (networks.isEmpty()) {
      return false;
    }
    IPAddress candidate = new inet.ipaddr.IPAddressNetwork.IPAddressGenerator().from(address);
    return networks.stream().anyMatch(network -> network.block.contains(candidate));
  }

  /** The key under which limits count a client's address. One IPv6 customer holds a whole /64. */
  public static String clientKey(InetAddress address) {
    return address instanceof Inet6Address
        ? HexFormat.of().formatHex(address.getAddress(), 0, 8)
        : address.getHostAddress();
  }

  private static IPAddress unmapped(IPAddress address) {
    return address.isIPv6() && address.isIPv4Convertible() ? address.toIPv4() : address;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Network network && text.equals(network.text);
  }

  @Override
  public int hashCode() {
    return text.hashCode();
  }

  @JsonValue
  @Override
  public String toString() {
    return text;
  }
}
