package io.tenantgate.auth.federation;

import io.tenantgate.auth.pages.Form;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** One protocol's side of a sign-in at a provider. Whatever goes wrong is a {@link CallFailed}. */
interface Upstream {
  /**
   * One browser's trip to the provider and back.
   *
   * @param secret known only here; the nonce and the PKCE verifier are made of it
   * @param anew the provider must ask for credentials again
   */
  record Trip(String callback, String state, String secret, boolean anew) {}

  /**
   * Whom the provider vouches for.
   *
   * @param sid the provider's name for its session; empty if it has none
   */
  record Vouched(String subject, String sid, Instant authTime, JsonNode claims) {
    /** A claim of that very name, or else one that the dots lead to. */
    List<String> values(String claim) {
      JsonNode value =
          claims.has(claim) ? claims.path(claim) : claims.at("/" + claim.replace('.', '/'));
      return (value.isArray() ? value.valueStream() : Stream.of(value))
          .filter(item -> item.isValueNode() && !item.isNull())
          .map(JsonNode::asString)
          .toList();
    }
  }

  /** The sessions to end: those with this {@code sid}, or without one all of the subject's. */
  record Logout(String sid, String subject, Instant issuedAt) {}

  String signInAddress(Connection connection, Trip trip);

  Vouched finish(Connection connection, Trip trip, Form answer);

  Logout readLogout(Connection connection, Form request);

  /** Checks all that can be checked without a person. */
  void test(Connection connection, String callback);
}
