/** Sessions in Redis, their indexes, and revocation. */
@NullMarked
package io.tenantgate.auth.session;

import org.jspecify.annotations.NullMarked;
