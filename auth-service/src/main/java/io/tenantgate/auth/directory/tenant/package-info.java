/** Tenants and pools in MySQL, and their publication to the gateways through Redis. */
@NullMarked
package io.tenantgate.auth.directory.tenant;

import org.jspecify.annotations.NullMarked;
