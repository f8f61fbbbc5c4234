/** Listing and ending sessions. */
@NullMarked
package io.tenantgate.auth.admin.session;

import org.jspecify.annotations.NullMarked;
