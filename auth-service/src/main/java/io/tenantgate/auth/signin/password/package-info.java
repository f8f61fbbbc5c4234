/** Checking a password under the guessing defence, and changing one's own. */
@NullMarked
package io.tenantgate.auth.signin.password;

import org.jspecify.annotations.NullMarked;
