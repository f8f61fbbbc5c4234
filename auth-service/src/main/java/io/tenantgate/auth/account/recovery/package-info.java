/**
 * What people do for themselves by mail: reset a password, change an address, find their tenant.
 */
@NullMarked
package io.tenantgate.auth.account.recovery;

import org.jspecify.annotations.NullMarked;
