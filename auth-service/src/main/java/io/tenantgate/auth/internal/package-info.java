/** The calls that only gateways make. */
@NullMarked
package io.tenantgate.auth.internal;

import org.jspecify.annotations.NullMarked;
