/** Checks of how an installation is set up, for logs, health details and alerts. */
@NullMarked
package io.tenantgate.common.check;

import org.jspecify.annotations.NullMarked;
