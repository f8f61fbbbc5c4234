/** An admin acting as another user, for a stated reason and a limited time. */
@NullMarked
package io.tenantgate.auth.signin.impersonation;

import org.jspecify.annotations.NullMarked;
