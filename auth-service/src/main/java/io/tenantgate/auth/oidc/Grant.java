package io.tenantgate.auth.oidc;

import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a code, and each token that comes of it, stands for.
 *
 * @param session the handle of the person's session; absent, as is the user, for a client's own
 * @param request what the authorization request said of the redirect, PKCE and the nonce
 */
record Grant(
    @Nullable String userId,
    @Nullable String session,
    Set<String> scopes,
    Map<String, String> request) {
  /** For the tokens of a code or a refresh, which need nothing of the request. */
  Grant narrowedTo(Set<String> granted) {
    return new Grant(userId, session, granted, Map.of());
  }
}
