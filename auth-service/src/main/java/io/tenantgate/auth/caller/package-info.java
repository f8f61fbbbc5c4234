/** Who is calling, and what they may do. */
@NullMarked
package io.tenantgate.auth.caller;

import org.jspecify.annotations.NullMarked;
