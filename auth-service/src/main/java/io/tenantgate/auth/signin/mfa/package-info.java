/**
 * Using second factors and passkeys: signing in with them, setting them up, and taking them away.
 */
@NullMarked
package io.tenantgate.auth.signin.mfa;

import org.jspecify.annotations.NullMarked;
