/** The {@code tenantgate} command: a client of the admin API, with no other way in. */
@NullMarked
package io.tenantgate.cli;

import org.jspecify.annotations.NullMarked;
