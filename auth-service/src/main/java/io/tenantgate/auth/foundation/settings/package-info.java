/** The auth service's settings. */
@NullMarked
package io.tenantgate.auth.foundation.settings;

import org.jspecify.annotations.NullMarked;
