/** Calls to addresses that tenants' admins have entered. */
@NullMarked
package io.tenantgate.auth.foundation.outbound;

import org.jspecify.annotations.NullMarked;
