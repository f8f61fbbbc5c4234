/** The auth service: sign-in, sessions, remember-me, the admin API and the pages. */
@NullMarked
package io.tenantgate.auth;

import org.jspecify.annotations.NullMarked;
