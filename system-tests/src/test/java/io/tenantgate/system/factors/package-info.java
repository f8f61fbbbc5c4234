/** Second factors, passkeys, and what is done by mail. */
@NullMarked
package io.tenantgate.system.factors;

import org.jspecify.annotations.NullMarked;
