/** The defence against password guessing: growing delays, known devices and CAPTCHAs. */
@NullMarked
package io.tenantgate.auth.directory.throttle;

import org.jspecify.annotations.NullMarked;
