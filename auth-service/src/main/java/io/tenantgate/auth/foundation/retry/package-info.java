/** Work that is stored with its cause, and tried in the background until it is done. */
@NullMarked
package io.tenantgate.auth.foundation.retry;

import org.jspecify.annotations.NullMarked;
