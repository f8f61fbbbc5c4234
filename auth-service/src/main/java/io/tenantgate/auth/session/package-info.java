/** Sessions in Redis, their indexes, and the one way out. */
@NullMarked
package io.tenantgate.auth.session;

import org.jspecify.annotations.NullMarked;
