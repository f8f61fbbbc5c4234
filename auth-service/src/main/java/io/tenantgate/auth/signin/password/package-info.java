/** Checking a password with throttling, and changing one's own. */
@NullMarked
package io.tenantgate.auth.signin.password;

import org.jspecify.annotations.NullMarked;
