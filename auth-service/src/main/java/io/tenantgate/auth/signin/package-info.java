/** Signing in with a password, by form or JSON, and signing out. */
@NullMarked
package io.tenantgate.auth.signin;

import org.jspecify.annotations.NullMarked;
