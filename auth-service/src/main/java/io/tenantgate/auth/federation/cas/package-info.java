/** Signing in through a tenant's CAS server. */
@NullMarked
package io.tenantgate.auth.federation.cas;

import org.jspecify.annotations.NullMarked;
