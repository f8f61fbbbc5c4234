/** How values are encoded: JSON, durations, secrets and percent-encoding. */
@NullMarked
package io.tenantgate.common.format;

import org.jspecify.annotations.NullMarked;
