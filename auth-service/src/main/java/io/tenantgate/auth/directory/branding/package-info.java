/** A tenant's own look on the sign-in page. */
@NullMarked
package io.tenantgate.auth.directory.branding;

import org.jspecify.annotations.NullMarked;
