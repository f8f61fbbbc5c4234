/** Notifies clients that a session has ended. */
@NullMarked
package io.tenantgate.auth.sso.backchannel;

import org.jspecify.annotations.NullMarked;
