/** What a gateway tells the console through Redis: tenants' traffic and servers' health. */
@NullMarked
package io.tenantgate.gateway.report;

import org.jspecify.annotations.NullMarked;
