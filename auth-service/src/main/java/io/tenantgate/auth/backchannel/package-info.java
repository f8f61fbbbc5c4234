/** Tells applications that a session has ended. */
@NullMarked
package io.tenantgate.auth.backchannel;

import org.jspecify.annotations.NullMarked;
