/** Sessions as a gateway holds them: cached under a lease, and kept alive by activity. */
@NullMarked
package io.tenantgate.gateway.session;

import org.jspecify.annotations.NullMarked;
