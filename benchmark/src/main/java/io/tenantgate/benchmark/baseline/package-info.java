/** The two Spring gateways that Tenantgate is compared with. Each runs as a process of its own. */
@NullMarked
package io.tenantgate.benchmark.baseline;

import org.jspecify.annotations.NullMarked;
