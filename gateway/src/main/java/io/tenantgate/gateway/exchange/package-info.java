/** One request in the gateway, and what can be trusted about it. */
@NullMarked
package io.tenantgate.gateway.exchange;

import org.jspecify.annotations.NullMarked;
