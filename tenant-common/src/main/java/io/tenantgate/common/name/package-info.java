/** Names that validate themselves: a value of these types is always well formed and normalised. */
@NullMarked
package io.tenantgate.common.name;

import org.jspecify.annotations.NullMarked;
