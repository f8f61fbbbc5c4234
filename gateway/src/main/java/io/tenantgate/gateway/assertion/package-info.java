/** What an application is told of the caller: the identity headers and their signed form. */
@NullMarked
package io.tenantgate.gateway.assertion;

import org.jspecify.annotations.NullMarked;
