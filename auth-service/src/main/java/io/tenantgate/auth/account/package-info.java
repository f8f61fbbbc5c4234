/** A user's own account: who they are, their sessions and their password. */
@NullMarked
package io.tenantgate.auth.account;

import org.jspecify.annotations.NullMarked;
