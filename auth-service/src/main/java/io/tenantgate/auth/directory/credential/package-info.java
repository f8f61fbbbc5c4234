/** What users have besides a password: an authenticator app, passkeys and recovery codes. */
@NullMarked
package io.tenantgate.auth.directory.credential;

import org.jspecify.annotations.NullMarked;
