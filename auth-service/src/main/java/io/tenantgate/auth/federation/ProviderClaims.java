package io.tenantgate.auth.federation;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * A provider's claims about a person. A missing claim counts as empty, unless the provider omitted
 * it because of its size or could not be asked for it.
 *
 * @param gap why the userinfo endpoint added no claims; absent if it did, or was not needed
 */
public record ProviderClaims(JsonNode json, @Nullable Gap gap) {
  /** A failed call for more claims, which is {@code temporary} if a later one may work. */
  public record Gap(String cause, boolean temporary) {}

  public boolean has(String claim) {
    return !node(claim).isMissingNode() && !node(claim).isNull();
  }

  /** For an optional claim: a missing one counts as empty. */
  public List<String> values(String claim) {
    return items(claim)
        .filter(item -> item.isValueNode() && !item.isNull())
        .map(JsonNode::asString)
        .toList();
  }

  public Optional<String> first(String... claims) {
    return Stream.of(claims).flatMap(claim -> values(claim).stream()).findFirst();
  }

  /** For a claim that a decision depends on: fails if it is unknown whether the claim is empty. */
  List<String> known(String claim) {
    if (items(claim).anyMatch(JsonNode::isContainer)) {
      throw unknown(claim, "it holds objects, where text or a list of texts is expected");
    }
    if (!has(claim) && isHeldElsewhere(claim)) {
      throw unknown(
          claim,
          "the provider sent a reference in its place, as Entra ID does past 200 groups. Use app roles, or only the groups assigned to the application");
    }
    if (!has(claim) && gap != null) {
      throw unknown(claim, gap.cause);
    }
    return values(claim);
  }

  /** A distributed claim (OpenID Connect Core, 5.6.2), or Entra ID's short form of one. */
  private boolean isHeldElsewhere(String claim) {
    return json.path("_claim_names").has(claim)
        || (claim.equals("groups") && values("hasgroups").contains("true"));
  }

  private Stream<JsonNode> items(String claim) {
    JsonNode value = node(claim);
    return value.isArray() ? value.valueStream() : Stream.of(value);
  }

  /** The claim with exactly that name, or else the nested claim at that dotted path. */
  private JsonNode node(String claim) {
    return find(json, claim);
  }

  /** A key may hold dots itself, as a client id in Keycloak's {@code resource_access} can. */
  private static JsonNode find(JsonNode parent, String path) {
    JsonNode found = parent.path(path);
    for (int dot = path.indexOf('.');
        dot >= 0 && found.isMissingNode();
        dot = path.indexOf('.', dot + 1)) {
      JsonNode child = parent.path(path.substring(0, dot));
      found = child.isObject() ? find(child, path.substring(dot + 1)) : found;
    }
    return found;
  }

  private static SignInRejected unknown(String claim, String why) {
    return new SignInRejected(
        SignInRejected.Kind.CLAIMS_UNKNOWN, "The claim " + claim + " is not known: " + why);
  }
}
