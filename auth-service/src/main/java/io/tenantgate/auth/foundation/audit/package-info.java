/** The audit log: who did what, per tenant, in MySQL. */
@NullMarked
package io.tenantgate.auth.foundation.audit;

import org.jspecify.annotations.NullMarked;
