/** Signing in through a tenant's own OIDC provider or CAS server. */
@NullMarked
package io.tenantgate.auth.federation;

import org.jspecify.annotations.NullMarked;
