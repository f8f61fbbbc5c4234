/** Notices a store that is away, refuses quickly meanwhile, and tells the gateways. */
@NullMarked
package io.tenantgate.auth.foundation.availability;

import org.jspecify.annotations.NullMarked;
