/** Signing in through a tenant's OpenID provider. */
@NullMarked
package io.tenantgate.auth.federation.oidc;

import org.jspecify.annotations.NullMarked;
