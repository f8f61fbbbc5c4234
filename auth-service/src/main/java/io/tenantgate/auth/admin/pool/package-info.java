/** Administering pools. */
@NullMarked
package io.tenantgate.auth.admin.pool;

import org.jspecify.annotations.NullMarked;
