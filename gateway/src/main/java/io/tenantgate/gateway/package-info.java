/** The gateway: decides on every request, and forwards it. */
@NullMarked
package io.tenantgate.gateway;

import org.jspecify.annotations.NullMarked;
