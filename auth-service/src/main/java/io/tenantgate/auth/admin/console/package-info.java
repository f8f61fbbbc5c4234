/** The console: pages over the admin operations, which check the permissions. */
@NullMarked
package io.tenantgate.auth.admin.console;

import org.jspecify.annotations.NullMarked;
