/** Importing and exporting users. */
@NullMarked
package io.tenantgate.system.transfer;

import org.jspecify.annotations.NullMarked;
