/** MySQL type mapping and transactions, and announcing changes through Redis. */
@NullMarked
package io.tenantgate.auth.foundation.store;

import org.jspecify.annotations.NullMarked;
