package io.tenantgate.cli.apply;

import io.tenantgate.common.access.PathPattern;
import io.tenantgate.common.format.Span;
import io.tenantgate.common.http.Network;
import io.tenantgate.common.http.Origin;
import io.tenantgate.common.name.PlainText;
import io.tenantgate.common.tenant.Pem;
import java.net.IDN;
import java.text.Normalizer;
import java.util.Locale;
import tools.jackson.databind.JsonNode;

/** Spells text as the server would store it, for each {@code format} of the API description. */
final class Formats {
  private Formats() {}

  /**
   * @throws IllegalArgumentException with the reason, if the server would refuse the text
   */
  static String normalize(JsonNode schema, String text) {
    return switch (schema.path("format").asString("")) {
      case "line" -> PlainText.require(text.strip());
      case "name" -> PlainText.require(Normalizer.normalize(text, Normalizer.Form.NFC).strip());
      case "span" -> span(schema, Span.parse(text));
      case "origin" -> new Origin(text).value();
      case "network" -> new Network(text).toString();
      case "http-method" -> text.toUpperCase(Locale.ROOT);
      case "color" -> text.toLowerCase(Locale.ROOT);
      case "idn-hostname" -> host(text);
      case "path-pattern" -> path(PlainText.require(text.strip()));
      case "pem" -> {
        Pem.certificates(text);
        yield text;
      }
      default -> text;
    };
  }

  private static String span(JsonNode schema, Span span) {
    Span least = Span.parse(schema.path("x-least").asString("0s"));
    Span most = Span.parse(schema.path("x-most").asString("999999999d"));
    if (span.seconds() < least.seconds() || span.seconds() > most.seconds()) {
      throw new IllegalArgumentException("must be from " + least + " to " + most);
    }
    return span.toString();
  }

  private static String host(String text) {
    String host = IDN.toASCII(text.strip()).toLowerCase(Locale.ROOT).replaceFirst("\\.$", "");
    String label = "[a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?";
    if (host.length() > 253 || !host.matches(label + "(\\." + label + ")*")) {
      throw new IllegalArgumentException("must be a host name, without a scheme or a port");
    }
    return host;
  }

  private static String path(String pattern) {
    var unused = new PathPattern(pattern);
    if (pattern.startsWith("/auth/")) {
      throw new IllegalArgumentException("must not be under /auth/, which is Tenantgate's");
    }
    return pattern;
  }
}
