/**
 * What comes before and after every request: TLS, limits on connections, the request line and
 * headers, preflights, logs and metrics.
 */
@NullMarked
package io.tenantgate.gateway.edge;

import org.jspecify.annotations.NullMarked;
