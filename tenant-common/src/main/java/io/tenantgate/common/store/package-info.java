/** The Redis layout that both services use: keys, scripts and the change feed. */
@NullMarked
package io.tenantgate.common.store;

import org.jspecify.annotations.NullMarked;
