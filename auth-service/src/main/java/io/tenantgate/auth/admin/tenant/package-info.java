/** Administering tenants: their documents, routing, logos and activity. */
@NullMarked
package io.tenantgate.auth.admin.tenant;

import org.jspecify.annotations.NullMarked;
