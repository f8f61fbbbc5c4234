/** Remembered devices: one series a device, in MySQL, partitioned by tenant. */
@NullMarked
package io.tenantgate.auth.session.rememberme;

import org.jspecify.annotations.NullMarked;
