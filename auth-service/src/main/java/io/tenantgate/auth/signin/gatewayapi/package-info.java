/** The calls that only gateways make. */
@NullMarked
package io.tenantgate.auth.signin.gatewayapi;

import org.jspecify.annotations.NullMarked;
