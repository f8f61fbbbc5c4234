/** Self-service by mail: reset a password, change an address, find one's tenant. */
@NullMarked
package io.tenantgate.auth.account.recovery;

import org.jspecify.annotations.NullMarked;
