/** Secrets that must be read back, and secrets that work once. */
@NullMarked
package io.tenantgate.auth.foundation.secret;

import org.jspecify.annotations.NullMarked;
