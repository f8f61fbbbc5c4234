/**
 * What comes before and after every request: TLS, limits on its head, preflights, logs and metrics.
 */
@NullMarked
package io.tenantgate.gateway.edge;

import org.jspecify.annotations.NullMarked;
