/** The auth service's settings. */
@NullMarked
package io.tenantgate.auth.settings;

import org.jspecify.annotations.NullMarked;
