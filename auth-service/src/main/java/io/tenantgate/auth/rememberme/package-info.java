/** Remembered devices: one series a device, in MySQL, partitioned by tenant. */
@NullMarked
package io.tenantgate.auth.rememberme;

import org.jspecify.annotations.NullMarked;
