/** Checks of the whole installation, for the console and {@code tenantgate doctor}. */
@NullMarked
package io.tenantgate.auth.admin.check;

import org.jspecify.annotations.NullMarked;
