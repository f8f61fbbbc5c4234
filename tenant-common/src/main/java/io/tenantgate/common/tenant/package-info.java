/**
 * The documents of tenants and pools: what the admin API shows, MySQL keeps and gateways receive.
 */
@NullMarked
package io.tenantgate.common.tenant;

import org.jspecify.annotations.NullMarked;
