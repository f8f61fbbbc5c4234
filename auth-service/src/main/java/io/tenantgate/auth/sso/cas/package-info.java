/** A CAS 3.0 server for each tenant, and the protocol's documents. */
@NullMarked
package io.tenantgate.auth.sso.cas;

import org.jspecify.annotations.NullMarked;
