/** How typed values and transactions meet MySQL, and how changes are announced through Redis. */
@NullMarked
package io.tenantgate.auth.foundation.store;

import org.jspecify.annotations.NullMarked;
