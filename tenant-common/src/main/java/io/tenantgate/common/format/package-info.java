/** How values are written down: JSON, durations, secrets and percent-encoding. */
@NullMarked
package io.tenantgate.common.format;

import org.jspecify.annotations.NullMarked;
