/** The routing table: every tenant and pool, in memory. */
@NullMarked
package io.tenantgate.gateway.table;

import org.jspecify.annotations.NullMarked;
