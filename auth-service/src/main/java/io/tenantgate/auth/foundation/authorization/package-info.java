/** Who is calling, and what they may do. */
@NullMarked
package io.tenantgate.auth.foundation.authorization;

import org.jspecify.annotations.NullMarked;
