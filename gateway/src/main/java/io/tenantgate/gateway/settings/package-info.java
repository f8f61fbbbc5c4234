/** The gateway's settings. */
@NullMarked
package io.tenantgate.gateway.settings;

import org.jspecify.annotations.NullMarked;
