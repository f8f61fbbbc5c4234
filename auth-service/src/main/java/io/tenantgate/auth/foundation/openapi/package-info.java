/** Serves the description of the HTTP API, which is written in {@code openapi.yaml}. */
@NullMarked
package io.tenantgate.auth.foundation.openapi;

import org.jspecify.annotations.NullMarked;
