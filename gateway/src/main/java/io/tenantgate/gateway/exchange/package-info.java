/** One request on its way through the gateway, and what may be believed about it. */
@NullMarked
package io.tenantgate.gateway.exchange;

import org.jspecify.annotations.NullMarked;
