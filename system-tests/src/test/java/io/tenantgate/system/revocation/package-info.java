/** Races revocations against requests, on gateways that are healthy, paused or cut off. */
@NullMarked
package io.tenantgate.system.revocation;

import org.jspecify.annotations.NullMarked;
