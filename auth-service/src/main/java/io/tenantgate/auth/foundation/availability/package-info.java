/** Detects that a store is down, fails fast meanwhile, and tells the gateways. */
@NullMarked
package io.tenantgate.auth.foundation.availability;

import org.jspecify.annotations.NullMarked;
