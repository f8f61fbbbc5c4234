package io.tenantgate.auth.federation;

import io.tenantgate.auth.application.Protocol;
import io.tenantgate.auth.outbound.OutboundPolicy;
import io.tenantgate.auth.user.Roles;
import io.tenantgate.auth.web.Fields;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;

/**
 * A provider's document.
 *
 * @param url an OIDC issuer, or the base of a CAS server
 * @param roleClaim where set, the provider decides a user's roles at each sign-in
 * @param secondFactor the provider is trusted to ask for one, so we do not
 */
public record Provider(
    Protocol protocol,
    String name,
    String url,
    @Nullable String clientId,
    List<String> scopes,
    boolean createUsers,
    @Nullable String usernameClaim,
    @Nullable String roleClaim,
    List<Mapping> roleMappings,
    List<String> defaultRoles,
    boolean secondFactor) {
  /** Whoever has this value in the claim gets these roles. */
  public record Mapping(String value, List<String> roles) {}

  static Provider read(String id, Fields fields, OutboundPolicy outbound) {
    fields.ignore("id", "redirectUri", "backchannelLogoutUri");
    Provider read =
        new Provider(
            fields.required("protocol", Fields.oneOf(Protocol.class), Protocol.CAS),
            fields.optional("name", Fields.line(100)).orElse(id),
            fields.required("url", outbound::address, ""),
            fields.optional("clientId", Fields.line(255)).orElse(null),
            fields.has("scopes")
                ? fields.list("scopes", 20, Provider::scope)
                : defaultScopes(fields),
            fields.flag("createUsers", false),
            fields.optional("usernameClaim", Fields.line(200)).orElse(null),
            fields.optional("roleClaim", Fields.line(200)).orElse(null),
            fields.objects(
                "roleMappings",
                200,
                mapping ->
                    new Mapping(
                        mapping.required("value", Fields.line(500), ""), Roles.read(mapping))),
            fields.list("defaultRoles", Roles.MAX_COUNT, Roles::name),
            fields.flag("secondFactor", false));
    if (read.protocol == Protocol.OIDC) {
      fields.require("clientId");
    }
    if (read.url.contains("?")) {
      fields.reject("url", "must have no query");
    }
    if (!read.roleMappings.isEmpty()) {
      fields.require("roleClaim");
    }
    Roles.check(
        fields,
        "roleMappings",
        read.rolesFor(read.roleMappings.stream().map(Mapping::value).toList()));
    return read;
  }

  /** Only what is mapped: a provider's own names for its groups grant nothing here. */
  List<String> rolesFor(List<String> claimed) {
    return Stream.concat(
            defaultRoles.stream(),
            roleMappings.stream()
                .filter(mapping -> claimed.contains(mapping.value))
                .flatMap(mapping -> mapping.roles.stream()))
        .distinct()
        .toList();
  }

  String at(String path) {
    return StringUtils.trimTrailingCharacter(url, '/') + path;
  }

  private static List<String> defaultScopes(Fields fields) {
    fields.ignore("scopes");
    return List.of("openid", "profile", "email");
  }

  private static String scope(String text) {
    if (!text.matches("[!#-\\[\\]-~]{1,200}")) {
      throw new IllegalArgumentException("must be 1 to 200 characters");
    }
    return text;
  }
}
