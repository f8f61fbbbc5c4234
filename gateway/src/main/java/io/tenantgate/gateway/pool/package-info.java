/** A pool's servers: connections, balancing and health. */
@NullMarked
package io.tenantgate.gateway.pool;

import org.jspecify.annotations.NullMarked;
