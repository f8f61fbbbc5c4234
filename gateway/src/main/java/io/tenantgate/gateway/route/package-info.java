/** The gateway's four routes, and the decision that two of them share. */
@NullMarked
package io.tenantgate.gateway.route;

import org.jspecify.annotations.NullMarked;
