package io.tenantgate.auth.signin;

import io.tenantgate.auth.user.User;
import io.tenantgate.common.name.TenantId;
import java.util.List;

/** A tenant's own providers, as its people's pages offer them. */
public interface ProviderChoices {
  /** A sign-in through the provider begins at {@code address}. */
  record Choice(String id, String name, String address) {}

  List<Choice> of(TenantId tenant);

  boolean isLinked(User user, String provider);
}
