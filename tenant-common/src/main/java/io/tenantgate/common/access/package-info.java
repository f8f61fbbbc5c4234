/** The one decision on a request, shared by the proxy, forward-auth and the explain call. */
@NullMarked
package io.tenantgate.common.access;

import org.jspecify.annotations.NullMarked;
