/** A tenant's limits on rate and concurrency. */
@NullMarked
package io.tenantgate.gateway.limit;

import org.jspecify.annotations.NullMarked;
